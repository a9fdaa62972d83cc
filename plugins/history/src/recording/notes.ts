import {
  backgroundOf,
  describe,
  figure,
  judge,
  outlierOf,
  seriesOf,
  type Finding,
  type History,
  type Recording,
  type Timeline,
} from '@cellrig/history-db';
import type { Lookout } from './lookout.js';

const MOST_KPIS = 5;

/** What a run's report says of a result that has just been recorded. */
export class Notes {
  constructor(
    private readonly history: History,
    private readonly lookout: Lookout,
  ) {}

  async on({ run, results: [result] }: Recording): Promise<string[]> {
    const whole = result && (await this.history.timeline(result));
    if (!whole) return [];
    // A run that began later may have been quicker.
    const end = whole.results.findLastIndex((one) => one.run.key === run.key) + 1;
    const timeline = { ...whole, results: whole.results.slice(0, end) };
    const troubled = result.status === 'failed' || result.attempt > 1;
    const background = troubled ? await this.lookout.background() : backgroundOf([]);
    const { findings, failing } = judge(timeline, background);
    const shifts = findings.filter((finding) => finding.kind === 'shift');
    const causes = findings.filter((finding) => finding.kind !== 'shift' && finding !== failing);
    const ofKpis = [...shifts.map(textOf), ...unusual(timeline, new Set(shifts.map(({ kpi }) => kpi)))];
    return [
      ...(failing ? [textOf(failing)] : []),
      ...(troubled ? causes.map(textOf) : []),
      ...(troubled && causes.length === 0 && failing?.kind !== 'regression' ? [record(timeline)] : []),
      ...(result.status === 'passed' ? ofKpis.slice(0, MOST_KPIS) : []),
      ...(result.status === 'passed' && ofKpis.length > MOST_KPIS
        ? [`And ${ofKpis.length - MOST_KPIS} more KPIs.`]
        : []),
    ];
  }
}

function textOf(finding: Finding): string {
  const { label, summary, details } = describe(finding);
  return [`${label}: ${summary}`, ...details].join('\n');
}

function record({ results }: Timeline): string {
  const failures = results.filter(({ status }) => status === 'failed').length;
  return `It failed ${failures} of the last ${results.length} times. That shows neither a flaky test nor a bad device.`;
}

function unusual(timeline: Timeline, shifted: ReadonlySet<string>): string[] {
  return [...seriesOf(timeline)].flatMap(([kpi, series]) => {
    const outlier = !shifted.has(kpi) && series.results.at(-1) === timeline.results.at(-1) && outlierOf(series);
    if (!outlier) return [];
    const { value, usual, noise } = outlier;
    return `Unusual: ${kpi} is ${figure(value)}, and is usually ${figure(usual)} with a noise of ${figure(noise)}.`;
  });
}
