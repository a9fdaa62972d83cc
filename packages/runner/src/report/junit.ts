import { stripVTControlCharacters } from 'node:util';
import type { Kpi } from '@cellrig/core';
import xmlbuilder, { type XMLElement } from 'xmlbuilder';
import { count, type CaseResult, type RunResult, type SuiteResult, type TestResult } from './results.js';

export function toJunit(run: RunResult): string {
  const root = xmlbuilder.create(
    'testsuites',
    { version: '1.0', encoding: 'UTF-8' },
    {},
    { invalidCharReplacement: '\uFFFD' },
  );
  root.att({ name: run.trial, ...totals(run.suites.flatMap(casesOf)), time: seconds(run) });
  run.suites.forEach((suite, id) => {
    const cases = casesOf(suite);
    const skipped = count(cases, 'skipped');
    const element = root.ele('testsuite', {
      name: suite.combination,
      id,
      hostname: run.hostname,
      timestamp: new Date(suite.start).toISOString().slice(0, 19),
      time: seconds(suite),
      ...totals(cases),
      skipped,
      disabled: skipped,
    });
    const properties = element.ele('properties');
    for (const [project, value] of Object.entries(run.refs))
      properties.ele('property', { name: `ref:${project}`, value });
    for (const result of cases) addCase(element, result, suite.combination);
  });
  return `${root.end({ pretty: true })}\n`;
}

/** Each test, followed by its fragments. */
function casesOf({ tests }: SuiteResult): TestResult[] {
  return tests.flatMap((test) => [
    test,
    ...(test.details?.fragments ?? []).map((fragment) => ({ ...fragment, name: `${test.name}/${fragment.name}` })),
  ]);
}

function addCase(parent: XMLElement, result: TestResult, classname: string): void {
  const { name, status, failure, reason, details } = result;
  const element = parent.ele('testcase', { name, classname, time: seconds(result) });
  if (status === 'skipped') element.ele('skipped', reason === undefined ? {} : { message: reason });
  if (status === 'not-run') element.ele('error', { type: 'not-run' }, `could not run: ${reason ?? ''}`);
  if (failure) {
    const message = stripVTControlCharacters(failure.message);
    element.ele('failure', { type: failure.type, message: message.split('\n')[0] }, message);
    if (failure.stack) element.ele('system-err', {}, stripVTControlCharacters(failure.stack));
  }
  if (!details) return;
  if (Object.keys(details.kpis).length > 0) {
    const kpis = element.ele('kpis');
    for (const [key, value] of Object.entries(details.kpis)) addKpi(kpis, key, value);
  }
  element.ele('system-out', {}, stripVTControlCharacters(details.stdout));
}

function addKpi(parent: XMLElement, name: string, kpi: Kpi | null): void {
  if (typeof kpi !== 'object' || kpi === null) {
    parent.ele('property', { name, value: String(kpi) });
    return;
  }
  const node = parent.ele('kpi_node', { name });
  for (const [key, value] of Object.entries(kpi)) addKpi(node, key, value);
}

function totals(cases: readonly CaseResult[]): Record<string, number> {
  return { tests: cases.length, errors: count(cases, 'not-run'), failures: count(cases, 'failed') };
}

function seconds(timed: { readonly seconds: number }): string {
  return timed.seconds.toFixed(3);
}
