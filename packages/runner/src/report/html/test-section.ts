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

interface Placing {
  readonly id: string;
  readonly title: Markup;
  readonly isOpen: boolean;
  readonly budget: number;
}

export function badge(status: Status | 'flaky'): Markup {
  return html`<span class="badge ${status}">${status.replace('-', ' ')}</span>`;
}

export function causeOf({ failure, reason }: CaseResult): string | undefined {
  return failure?.message ?? reason;
}

/** A test, and below it its earlier attempts. `budgetOf` gives each one's share of the page, in bytes. */
export async function testSections(
  test: TestResult,
  id: string,
  budgetOf: (attempt: TestResult) => number,
  page: PageContext,
): Promise<Markup> {
  const { name, status, flaky, attempts = [] } = test;
  const ordinal = attempts.length > 0 && html`<small>attempt ${attempts.length + 1},</small>`;
  const title = html`${badge(flaky ? 'flaky' : status)} <b>${name}</b> ${ordinal}`;
  const latest = await section(test, { id, title, isOpen: status === 'failed', budget: budgetOf(test) }, page);
  const earlier = [];
  for (const [index, attempt] of attempts.entries()) {
    const place = { id: `${id}-${index + 1}`, title: html`${badge(attempt.status)} attempt ${index + 1}` };
    earlier.push(await section(attempt, { ...place, isOpen: false, budget: budgetOf(attempt) }, page));
  }
  return html`${latest}${earlier.length > 0 && html`<div class="attempts">${earlier}</div>`}`;
}

async function section(test: TestResult, { id, title, isOpen, budget }: Placing, page: PageContext): Promise<Markup> {
  const { status, seconds, failure, details, pace } = test;
  const head = html`${title} <small>${details ? describeDuration(seconds, pace) : causeOf(test)}</small>`;
  if (!details) return html`<div class="test plain" id="${id}">${head}</div>`;

  const files = filesOf(page.runDir, details.dir);
  const signalling = await page.signallingOf(test);
  const stack = failure?.stack
    ?.replace(failure.message, '')
    .replace(/^[\w.]*:? *\n/, '')
    .trimEnd();
  return html`<details class="test" id="${id}" ${isOpen && 'open'}>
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
