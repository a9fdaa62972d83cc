import { describeDuration } from '../../clock/wording.js';
import type { Secrets } from '../../log/secrets.js';
import { notesOf } from '../from-plugins.js';
import type { CaseResult, Status, TestDetails, TestResult } from '../results.js';
import { filesOf, filesSection } from './files.js';
import { kpisSection } from './kpis.js';
import { ladderSection } from './ladder.js';
import { logsSection } from './logs.js';
import { html, type Content, type Markup } from './markup.js';
import type { Signalling } from './signalling.js';
import { timelineSection } from './timeline.js';

/** Bytes of the budget per message in the ladder, which leaves most of it to the logs. */
const BYTES_PER_RUNG = 600;

export interface PageContext {
  readonly runDir: string;
  readonly secrets: Secrets;
  readonly signallingOf: (test: TestResult) => Promise<Signalling | undefined>;
}

export function badge(status: Status): Markup {
  return html`<span class="badge ${status}">${status.replace('-', ' ')}</span>`;
}

export function causeOf({ failure, reason }: CaseResult): string | undefined {
  return failure?.message ?? reason;
}

/** One test, open if it failed. `budget` is its share of the page, in bytes. */
export async function testSection(test: TestResult, id: string, budget: number, page: PageContext): Promise<Markup> {
  const { name, status, seconds, failure, details, pace } = test;
  const head = html`${badge(status)} <b>${name}</b> <small>${details ? describeDuration(seconds, pace) : causeOf(test)}</small>`;
  if (!details) return html`<div class="test plain" id="${id}">${head}</div>`;

  const files = filesOf(page.runDir, details.dir);
  const signalling = await page.signallingOf(test);
  const stack = failure?.stack
    ?.replace(failure.message, '')
    .replace(/^[\w.]*:? *\n/, '')
    .trimEnd();
  return html`<details class="test" id="${id}" ${status === 'failed' && 'open'}>
    <summary>${head} ${notesOf(details).map((note) => html`<pre class="note">${page.secrets.mask(note)}</pre>`)}</summary>
    ${causeOf(test) && html`<pre class="cause ${status}">${causeOf(test)}${stack && html`<small>${`\n${stack}`}</small>`}</pre>`}
    ${facts(details)} ${kpisSection(details.kpis)} ${timelineSection(details, pace?.seconds ?? seconds)}
    ${signalling && ladderSection(signalling, details.start, Math.ceil(budget / BYTES_PER_RUNG))}
    ${logsSection(page.runDir, details, budget, page.secrets)} ${filesSection(files, details.dir)}
  </details>`;
}

function facts({ equipment, fragments }: TestDetails): Content {
  const classes = [...new Set(equipment.map((entry) => entry.class))].map((name) => {
    const entries = equipment.filter((entry) => entry.class === name);
    return html`<dt>${name}</dt><dd>${entries.map(({ label, type }) => (type ? `${label} (${type})` : label)).join(', ')}</dd>`;
  });
  const steps = fragments.map(
    (step) => html`<dt>${badge(step.status)}</dt><dd>${step.name} <small>${causeOf(step)}</small></dd>`,
  );
  return [
    classes.length > 0 && html`<section><h4>Equipment</h4><dl>${classes}</dl></section>`,
    steps.length > 0 && html`<section><h4>Steps</h4><dl>${steps}</dl></section>`,
  ];
}
