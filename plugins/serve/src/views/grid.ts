import { groupBy, type Result, type Run, type Timeline } from '@cellrig/history-db';
import { html } from 'hono/html';
import { reportLinks, type ReportLink } from '../run-files.js';
import { moment, testLink, type Markup } from './parts.js';

const COLUMNS = 24;
const MARKS = { passed: '✓', failed: '✕', mixed: '~', skipped: '–' };

/** A row for each test, and a column for each of the latest trials, the newest first. A trial has one for each day. */
export function grid(timelines: readonly Timeline[], among: readonly Timeline[]): Markup {
  const rounds = new Map<string, Run>();
  for (const { results } of among) for (const { run } of results) rounds.set(run.round, run);
  const columns = [...rounds.values()].sort((a, b) => b.start - a.start).slice(0, COLUMNS);
  const linkOf = reportLinks();
  const head = ({ trial, start }: Run): Markup =>
    html`<th scope="col" title="${trial}, ${moment(start)} UTC"><span>${trial}</span><small>${moment(start).slice(5, 10)}</small></th>`;
  const row = (timeline: Timeline): Markup => {
    const byRound = groupBy(timeline.results, ({ run }) => run.round);
    const cells = columns.map(({ round }) => cell(byRound.get(round), linkOf));
    return html`<tr><th scope="row">${testLink(timeline)}</th>${cells}</tr>`;
  };
  return html`<div class="card"><table class="grid">
    <thead><tr><td class="soft">${legend()}</td>${columns.map(head)}</tr></thead>
    <tbody>${timelines.map(row)}</tbody>
  </table></div>`;
}

const legend = (): Markup =>
  html`${MARKS.passed} passed, ${MARKS.failed} failed, ${MARKS.mixed} both, ${MARKS.skipped} skipped`;

function cell(results: readonly [Result, ...Result[]] | undefined, linkOf: ReportLink): Markup {
  if (!results) return html`<td></td>`;
  const failure = results.findLast(({ status }) => status === 'failed');
  const pass = results.findLast(({ status }) => status === 'passed');
  const state = failure && pass ? 'mixed' : (failure ?? pass ?? results[0]).status;
  const { run, cause, devices } = failure ?? pass ?? results[0];
  const title = [state === 'mixed' ? 'failed and passed' : state, cause, devices.join(', ')].filter(Boolean).join('\n');
  const link = linkOf(run);
  return html`<td class="${state}" title="${title}">${link ? html`<a href="${link}">${MARKS[state]}</a>` : MARKS[state]}</td>`;
}
