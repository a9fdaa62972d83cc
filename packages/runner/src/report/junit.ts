import { stripVTControlCharacters } from 'node:util';
import type { Kpi } from '@cellrig/core';
import xmlbuilder, { type XMLElement } from 'xmlbuilder';
import { speedOf } from '../clock/wording.js';
import { casesOf, type Format, type Tally } from './format.js';
import type { Failure, RunResult, TestResult } from './results.js';

/** The suite that holds what went wrong with the run itself, so that a CI server which reads only this file sees it. */
const OWN_SUITE = 'cellrig';

export const junit: Format = {
  head(run, tally) {
    const all = { ...tally, 'not-run': tally['not-run'] + (run.errors?.length ?? 0) };
    const root = element('testsuites', { name: run.trial, ...totals(all), time: seconds(run) });
    return `<?xml version="1.0" encoding="UTF-8"?>\n${startTag(root, 0)}`;
  },
  suiteHead(run, suite, id, tally) {
    const head = element('testsuite', {
      name: suite.combination,
      id,
      hostname: run.hostname,
      timestamp: new Date(suite.start).toISOString().slice(0, 19),
      time: seconds(suite),
      ...totals(tally),
      skipped: tally.skipped,
      disabled: tally.skipped,
    });
    const properties = element('properties');
    for (const [project, value] of Object.entries(run.refs))
      properties.ele('property', { name: `ref:${project}`, value });
    if (run.speed !== undefined) properties.ele('property', { name: 'speed', value: speedOf(suite, run.speed) });
    return startTag(head, 1) + written(properties, 2);
  },
  test: ({ combination }, test) =>
    casesOf(test)
      .map((result) => written(testCase(result, combination), 2))
      .join(''),
  suiteFoot: '  </testsuite>\n',
  foot: (run) => `${ownSuite(run)}</testsuites>\n`,
};

function ownSuite({ errors = [], suites }: RunResult): string {
  if (errors.length === 0) return '';
  const counts = { tests: errors.length, errors: errors.length, failures: 0 };
  const suite = element('testsuite', { name: OWN_SUITE, id: suites.length, ...counts });
  errors.forEach((error, index) => {
    const text = stripVTControlCharacters(error);
    suite
      .ele('testcase', { name: `error ${index + 1}`, classname: OWN_SUITE })
      .ele('error', { type: 'run', message: text.split('\n')[0] }, text);
  });
  return written(suite, 1);
}

function testCase(result: TestResult, classname: string): XMLElement {
  const { name, status, failure, reason, details, warnings = [], attempts = [] } = result;
  const node = element('testcase', { name, classname, time: seconds(result) });
  if (status === 'skipped') node.ele('skipped', reason === undefined ? {} : { message: reason });
  if (status === 'not-run') node.ele('error', { type: 'not-run' }, `could not run: ${reason ?? ''}`);
  if (failure) addFailure(node, 'failure', failure).txt(stripVTControlCharacters(failure.message));
  for (const attempt of attempts) addAttempt(node, attempt, result.flaky ? 'flakyFailure' : 'rerunFailure');
  const errors = [failure?.stack, ...warnings.map((warning) => `warning: ${warning}`)].filter(Boolean);
  if (errors.length > 0) node.ele('system-err', {}, stripVTControlCharacters(errors.join('\n')));
  if (!details) return node;
  if (Object.keys(details.kpis).length > 0) {
    const kpis = node.ele('kpis');
    for (const [key, value] of Object.entries(details.kpis)) addKpi(kpis, key, value);
  }
  node.ele('system-out', {}, stripVTControlCharacters(details.stdout));
  return node;
}

function addFailure(parent: XMLElement, name: string, { type, message }: Failure): XMLElement {
  return parent.ele(name, { type, message: stripVTControlCharacters(message).split('\n')[0] });
}

/** The elements are Maven Surefire's, which CI servers know. */
function addAttempt(parent: XMLElement, { failure, details }: TestResult, name: string): void {
  if (!failure) return;
  const node = addFailure(parent, name, failure);
  const { message, stack = '' } = failure;
  node.ele('stackTrace', {}, stripVTControlCharacters(stack.includes(message) ? stack : `${message}\n${stack}`));
  node.ele('system-out', {}, stripVTControlCharacters(details?.stdout ?? ''));
}

function addKpi(parent: XMLElement, name: string, kpi: Kpi | null): void {
  if (typeof kpi !== 'object' || kpi === null) {
    parent.ele('property', { name, value: String(kpi) });
    return;
  }
  const node = parent.ele('kpi_node', { name });
  for (const [key, value] of Object.entries(kpi)) addKpi(node, key, value);
}

function element(name: string, attributes: object = {}): XMLElement {
  return xmlbuilder.create(name, {}, {}, { headless: true, invalidCharReplacement: '\uFFFD' }).att(attributes);
}

function written(node: XMLElement, depth: number): string {
  return `${node.end({ pretty: true, offset: depth })}\n`;
}

function startTag(empty: XMLElement, depth: number): string {
  return written(empty, depth).replace(/\/>\n$/, '>\n');
}

function totals({ passed, failed, skipped, 'not-run': errors }: Tally): Record<string, number> {
  return { tests: passed + failed + skipped + errors, errors, failures: failed };
}

function seconds(timed: { readonly seconds: number }): string {
  return timed.seconds.toFixed(3);
}
