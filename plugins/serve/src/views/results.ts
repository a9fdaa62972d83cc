import { nameOf, type Finding, type TestName, type Timeline } from '@cellrig/history-db';
import { html } from 'hono/html';
import type { Reading } from '../reading.js';
import type { Results } from '../results-watch.js';
import { grid } from './grid.js';
import { findingCard, problem, type Markup } from './parts.js';
import { trendFigure, trendsOf } from './trends.js';

const ROWS = 50;
const MOST_FINDINGS = 8;
const MOST_TRENDS = 6;

/** Which tests the visitor asks for. */
export interface Selection {
  /** All must be in a test's combination or name. */
  readonly words: string;
  /** From 1. */
  readonly page: number;
}

export function selectionOf({ words = '', page = '' }: Record<string, string | undefined>): Selection {
  return { words, page: /^[1-9]\d{0,5}$/.test(page) ? Number(page) : 1 };
}

export const queryOf = ({ words, page }: Selection): string =>
  new URLSearchParams({ words, page: String(page) }).toString();

export function resultsSection({ value: results, error }: Reading<Results>, selection: Selection): Markup {
  if (!results) return problem(`The results cannot be shown: ${error}`);
  if (results.timelines.length === 0)
    return html`<p class="soft">Nothing is recorded. That takes @cellrig/history, and <code>reporters: [history]</code> in main.conf.</p>`;

  const words = selection.words.split(/\s+/);
  const wanted = (test: TestName): boolean => words.every((word) => nameOf(test).includes(word));
  const findings = [...results.findings, ...results.failures].filter(({ tests }) => tests.some(wanted));
  const timelines = mostTellingFirst(results.timelines.filter(wanted), findings);
  if (timelines.length === 0) return html`<p class="soft">No test has these words in its name.</p>`;

  const cards = findings.map(findingCard);
  const rest = cards.slice(MOST_FINDINGS);
  const page = Math.min(selection.page, Math.ceil(timelines.length / ROWS));
  return html`
    ${cards.length === 0 ? html`<p class="soft">No test fails, and the history shows nothing amiss.</p>` : ''}
    <div class="findings">${cards.slice(0, MOST_FINDINGS)}</div>
    ${rest.length > 0 ? html`<details><summary>and ${rest.length} more</summary><div class="findings">${rest}</div></details>` : ''}
    ${trends(timelines, findings)}
    <h2>Tests by trial</h2>
    ${grid(timelines.slice((page - 1) * ROWS, page * ROWS), timelines)} ${pager({ ...selection, page }, timelines.length)}
  `;
}

/** In the order of the findings, but a device's tests after the others: they are many, and not at fault. */
function mostTellingFirst(timelines: readonly Timeline[], findings: readonly Finding[]): Timeline[] {
  const ordered = findings.toSorted((a, b) => Number(a.kind === 'device') - Number(b.kind === 'device'));
  const names = new Set(ordered.flatMap(({ tests }) => tests.map(nameOf)));
  const ranks = new Map([...names].map((name, rank) => [name, rank]));
  const rankOf = (timeline: Timeline): number => ranks.get(nameOf(timeline)) ?? ranks.size;
  return timelines.toSorted((a, b) => rankOf(a) - rankOf(b));
}

/** One KPI of each of a few tests. A test's own page has all. */
function trends(timelines: readonly Timeline[], findings: readonly Finding[]): Markup | '' {
  const shifted = new Set(findings.flatMap(({ kind, tests }) => (kind === 'shift' ? tests.map(nameOf) : [])));
  const measured = timelines.filter(({ results }) => {
    return Object.keys(results.findLast(({ status }) => status === 'passed')?.figures ?? {}).length > 0;
  });
  const figures = measured
    .toSorted((a, b) => Number(shifted.has(nameOf(b))) - Number(shifted.has(nameOf(a))))
    .slice(0, MOST_TRENDS)
    .flatMap((timeline) => trendsOf(timeline, findings).slice(0, 1).map(trendFigure));
  return figures.length > 0 ? html`<h2>KPI trends</h2><div class="trends">${figures}</div>` : '';
}

function pager(selection: Selection, tests: number): Markup | '' {
  const { page } = selection;
  const link = (to: number, text: string): Markup =>
    html`<a href="?${queryOf({ ...selection, page: to })}">${text}</a>`;
  if (tests <= ROWS) return '';
  return html`<nav>
    ${page > 1 ? link(page - 1, 'Previous') : ''}
    <span class="soft">${(page - 1) * ROWS + 1} to ${Math.min(tests, page * ROWS)} of ${tests} tests</span>
    ${page * ROWS < tests ? link(page + 1, 'Next') : ''}
  </nav>`;
}
