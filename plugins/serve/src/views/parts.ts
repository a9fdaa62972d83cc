import { describe, nameOf, type Finding, type TestName } from '@cellrig/history-db';
import { html } from 'hono/html';

/** What `html` makes: everything put into it is escaped, unless it is markup already. */
export type Markup = ReturnType<typeof html>;

const MOST_NAMES = 3;

export function layout(title: string, body: Markup): Markup {
  return html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>${title}</title>
        <link rel="icon" href="data:," />
        <link rel="stylesheet" href="assets/uplot.css" />
        <link rel="stylesheet" href="assets/page.css" />
        <script defer src="assets/uplot.js"></script>
        <script type="module" src="assets/page.js"></script>
      </head>
      <body>
        <p id="stale" class="problem" role="alert" hidden>The server does not answer. This is how the lab was.</p>
        ${body}
      </body>
    </html>`;
}

export const problem = (text: string): Markup => html`<p class="problem" role="alert">${text}</p>`;

export const badge = (kind: string, text = kind): Markup => html`<span class="badge ${kind}">${text}</span>`;

/** `2026-12-21 02:00`, in UTC. */
export const moment = (time: number): string => new Date(time).toISOString().slice(0, 16).replace('T', ' ');

export function testLink(name: TestName): Markup {
  const query = new URLSearchParams({ combination: name.combination, test: name.test });
  return html`<a href="test?${query.toString()}">${nameOf(name)}</a>`;
}

export function findingCard(finding: Finding): Markup {
  const { label, summary, details } = describe(finding);
  const links = finding.tests.map((test) => html`<li>${testLink(test)}</li>`);
  const more = links.slice(MOST_NAMES);
  return html`<article class="finding ${finding.kind}">
    <p><b>${label}:</b> ${summary}</p>
    <ul>${links.slice(0, MOST_NAMES)}</ul>
    ${more.length > 0 ? html`<details><summary>and ${more.length} more</summary><ul>${more}</ul></details>` : ''}
    ${details.map((line) => html`<p class="soft">${line}</p>`)}
    ${'cause' in finding && finding.cause ? html`<p class="cause">${finding.cause}</p>` : ''}
  </article>`;
}
