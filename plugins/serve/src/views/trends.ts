import { figure, seriesOf, type Finding, type Series, type Timeline } from '@cellrig/history-db';
import { html } from 'hono/html';
import { badge, testLink, type Markup } from './parts.js';

export interface Trend {
  readonly timeline: Timeline;
  readonly kpi: string;
  readonly series: Series;
  readonly shift: Extract<Finding, { kind: 'shift' }> | undefined;
}

/** A test's KPIs: those that have shifted first, and those that never change last. */
export function trendsOf(timeline: Timeline, findings: readonly Finding[]): Trend[] {
  const shifts = findings.filter((finding) => finding.kind === 'shift').filter((shift) => concerns(shift, timeline));
  const rank = ({ shift, series: { values } }: Trend): number => (shift ? 0 : new Set(values).size > 1 ? 1 : 2);
  return [...seriesOf(timeline)]
    .map(([kpi, series]) => ({ timeline, kpi, series, shift: shifts.find((shift) => shift.kpi === kpi) }))
    .sort((a, b) => rank(a) - rank(b));
}

export function concerns({ tests }: Finding, { combination, test }: Timeline): boolean {
  return tests.some((one) => one.combination === combination && one.test === test);
}

/** page.js draws the chart from `data-trend`. */
export function trendFigure({ timeline, kpi, series: { values, results }, shift }: Trend): Markup {
  const stepAt = values.length - (shift?.results ?? 0);
  const data = {
    times: results.map(({ run }) => run.start / 1000),
    trials: results.map(({ run }) => run.trial),
    values,
    levels: shift && values.map((_, index) => (index < stepAt ? shift.before : shift.after)),
  };
  return html`<figure class="card">
    <figcaption>
      <b>${kpi}</b> ${shift ? badge('shift', 'shifted') : ''}
      <output class="soft">last ${figure(values.at(-1) ?? NaN)}</output>
      <div>${testLink(timeline)}</div>
    </figcaption>
    <div class="chart" role="img" aria-label="The last ${values.length} values of ${kpi}" data-trend="${JSON.stringify(data)}"></div>
  </figure>`;
}
