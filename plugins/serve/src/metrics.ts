import type { LabSurvey } from '@cellrig/core';
import { Gauge, Registry } from 'prom-client';
import type { Reading } from './reading.js';
import type { Results } from './results-watch.js';

type Sample = readonly [labels: Record<string, string>, value: number];
type Metric = readonly [name: string, help: string, samples: readonly Sample[]];

/** A source that is down has no samples: old ones would pass for the present. */
export async function metrics(lab: Reading<LabSurvey>, results: Reading<Results>): Promise<Response> {
  const up: Sample[] = [
    [{ source: 'store' }, Number(lab.error === undefined)],
    [{ source: 'history' }, Number(results.error === undefined)],
  ];
  const all: Metric[] = [
    ['source_up', 'Whether the state store and the history can be read', up],
    ...(lab.value ? ofLab(lab.value) : []),
    ...(results.value ? ofResults(results.value) : []),
  ];
  const registry = new Registry();
  for (const [name, help, samples] of all) {
    const [first] = samples;
    if (!first) continue;
    const gauge = new Gauge({
      name: `cellrig_${name}`,
      help,
      labelNames: Object.keys(first[0]),
      registers: [registry],
    });
    for (const [labels, value] of samples) gauge.inc(labels, value);
  }
  return new Response(await registry.metrics(), { headers: { 'Content-Type': registry.contentType } });
}

function ofLab({ entries, waiting }: LabSurvey): Metric[] {
  const states = entries.flatMap((entry) =>
    ['free', 'held', 'offline'].map((state): Sample => [
      { class: entry.class, label: entry.label, state },
      Number(entry.state === state),
    ]),
  );
  const troubled = entries.map((entry): Sample => [
    { class: entry.class, label: entry.label },
    Number(entry.trouble !== undefined),
  ]);
  const longest = Math.max(0, ...waiting.map(({ since }) => (Date.now() - since) / 1000));
  return [
    ['resources', 'Entries of resources.conf in each state', states],
    ['resources_troubled', 'Entries whose driver or health check has found a fault', troubled],
    ['queue_length', 'Runs and people that wait for equipment', [[{}, waiting.length]]],
    ['queue_longest_wait_seconds', 'How long the one that came first has waited', [[{}, longest]]],
  ];
}

function ofResults({ timelines, findings }: Results): Metric[] {
  const latest = timelines.flatMap(({ combination, test, results }) => {
    const result = results.findLast(({ final, status }) => final && status !== 'skipped');
    return result ? { labels: { combination, test }, result } : [];
  });
  const kinds = ['regression', 'device', 'flaky', 'shift'].map((kind): Sample => [
    { kind },
    findings.filter((finding) => finding.kind === kind).length,
  ]);
  const passed = latest.map(({ labels, result }): Sample => [labels, Number(result.status === 'passed')]);
  const kpis = latest.flatMap(({ labels, result }) =>
    Object.entries(result.figures).map(([kpi, value]): Sample => [{ ...labels, kpi }, value]),
  );
  const newest = latest.reduce((time, { result }) => Math.max(time, result.run.start), 0);
  return [
    ['findings', 'What "cellrig history" names', kinds],
    ['test_passed', 'Whether a test passed when it last ran', passed],
    ['test_kpi', 'A KPI of a test when it last ran', kpis],
    ['last_run_timestamp_seconds', 'When the latest run with a result began', newest > 0 ? [[{}, newest / 1000]] : []],
  ];
}
