import { nameOf, type Result, type Timeline } from '@cellrig/history-db';
import { html } from 'hono/html';
import type { Reading } from '../reading.js';
import type { Results } from '../results-watch.js';
import { reportLinks } from '../run-files.js';
import { badge, findingCard, layout, moment, problem, type Markup } from './parts.js';
import { concerns, trendFigure, trendsOf } from './trends.js';

export function testPage(timeline: Timeline, { value: results, error }: Reading<Results>): Markup {
  const all = results ? [...results.findings, ...results.failures] : [];
  const findings = all.filter((finding) => concerns(finding, timeline));
  const figures = trendsOf(timeline, findings).map(trendFigure);
  const linkOf = reportLinks();
  const row = ({ run, status, attempt, devices, cause }: Result): Markup => {
    const link = linkOf(run);
    return html`<tr>
      <td>${moment(run.start)}</td>
      <td>${link ? html`<a href="${link}">${run.trial}</a>` : run.trial}</td>
      <td>${badge(status)} ${attempt > 1 ? `attempt ${attempt}` : ''}</td>
      <td>${run.hostname}</td>
      <td>${devices.join(', ')}</td>
      <td class="cause">${cause}</td>
    </tr>`;
  };
  const head = ['Run (UTC)', 'Trial', 'Result', 'Main unit', 'Devices', 'Cause'].map((text) => html`<th>${text}</th>`);
  return layout(
    nameOf(timeline),
    html`<header><h1>${nameOf(timeline)}</h1><a href="./">The lab</a></header>
      ${error === undefined ? '' : problem(`The findings cannot be shown: ${error}`)}
      <div class="findings">${findings.map(findingCard)}</div>
      ${figures.length > 0 ? html`<h2>KPI trends</h2><div class="trends">${figures}</div>` : ''}
      <h2>Latest results</h2>
      <div class="card"><table class="list">
        <thead><tr>${head}</tr></thead>
        <tbody>${timeline.results.toReversed().map(row)}</tbody>
      </table></div>`,
  );
}
