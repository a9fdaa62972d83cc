import { basename } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { CellrigError, type Kpi, type Kpis } from '@cellrig/core';
import type { ResultRecord } from '@cellrig/history-db';
import { parseXml, XmlElement, XmlError } from '@rgrove/parse-xml';
import type { Imported } from './results-json.js';

const LONGEST_MESSAGE = 16 * 1024;

const childrenOf = (parent: XmlElement | undefined, name: string): XmlElement[] =>
  parent?.children.filter((child): child is XmlElement => child instanceof XmlElement && child.name === name) ?? [];

/** Reads the JUnit file of osmo-gsm-tester or of cellrig. Neither names the equipment. */
export function fromJunit(text: string, file: string): Imported {
  const root = rootOf(text, file);
  // A suite that never began has no time, and no results.
  const suites = childrenOf(root, 'testsuite').filter(({ attributes }) => attributes.timestamp !== undefined);
  const [first] = suites;
  if (!first) throw new Error('it has no testsuite with a timestamp');
  const refs = childrenOf(childrenOf(first, 'properties')[0], 'property').flatMap(({ attributes }) => {
    const { name = '', value = '' } = attributes;
    return name.startsWith('ref:') ? [[name.slice('ref:'.length), value] as const] : [];
  });
  const run = {
    trial: root.attributes.name ?? basename(file, '.xml'),
    hostname: first.attributes.hostname ?? 'localhost',
    start: Math.min(...suites.map(startOf)),
    refs: Object.fromEntries(refs),
  };
  return { run, results: suites.flatMap(resultsOf) };
}

function rootOf(text: string, file: string): XmlElement {
  try {
    const { root } = parseXml(text);
    if (root?.name === 'testsuites') return root;
    throw new Error('its root is not <testsuites>');
  } catch (error) {
    if (!(error instanceof XmlError)) throw error;
    const origin = { file, line: error.line, column: error.column };
    throw new CellrigError('invalid', error.message.replace(/ \(line [^]*/, ''), { origin });
  }
}

/** Neither writes a time zone. osmo-gsm-tester writes local time and whole seconds, cellrig UTC and milliseconds. */
function startOf({ attributes: { timestamp = '', time = '' } }: XmlElement): number {
  const start = Date.parse(time.includes('.') && /T[\d:]+$/.test(timestamp) ? `${timestamp}Z` : timestamp);
  if (Number.isNaN(start)) throw new Error(`the timestamp "${timestamp}" is no time`);
  return start;
}

function resultsOf(suite: XmlElement): ResultRecord[] {
  const combination = suite.attributes.name ?? '';
  let clock = startOf(suite);
  return childrenOf(suite, 'testcase').flatMap((element) => {
    const { name: test = '', time } = element.attributes;
    // `TEST/FRAGMENT` is a part of the test before it, and an error is a test that could not run.
    if (test.includes('/') || childrenOf(element, 'error').length > 0) return [];
    const [start, seconds] = [clock, Number(time) || 0];
    clock += seconds * 1000;
    const [failure] = childrenOf(element, 'failure');
    return {
      combination,
      test,
      status: failure ? 'failed' : childrenOf(element, 'skipped').length > 0 ? 'skipped' : 'passed',
      start,
      seconds,
      attempt: 1,
      final: true,
      failure: failure && { type: failure.attributes.type ?? 'failure', message: messageOf(failure) },
      kpis: kpisOf(childrenOf(element, 'kpis')[0]),
      equipment: [],
    };
  });
}

/** osmo-gsm-tester masks nothing, and its messages quote whole entries of resources.conf. */
function messageOf(failure: XmlElement): string {
  return stripVTControlCharacters(failure.text)
    .replace(/(?<![0-9a-f])[0-9a-f]{32}(?![0-9a-f])/gi, '***')
    .replace(/(\b(?:ki|opc?|\w*password)['"]?\s*[:=]\s*)('(?:\\.|[^'\\])*'|"(?:\\.|[^"\\])*"|\S+)/gi, '$1***')
    .slice(0, LONGEST_MESSAGE);
}

/** Only numbers are kept: a text could be a secret, and nothing is made of it. A list is a node with the names 0, 1, … */
function kpisOf(parent: XmlElement | undefined): Kpis {
  const numbers = childrenOf(parent, 'property').flatMap(({ attributes: { name = '', value = '' } }) =>
    /^-?\d{1,20}(\.\d+)?(e[+-]?\d{1,2})?$/.test(value) ? [[name, Number(value)] as const] : [],
  );
  const nodes = childrenOf(parent, 'kpi_node').map((node): [string, Kpi] => {
    const inner = kpisOf(node);
    const isList = Object.keys(inner).every((name, index) => name === String(index));
    return [node.attributes.name ?? '', isList ? Object.values(inner) : inner];
  });
  return Object.fromEntries<Kpi>([...numbers, ...nodes]);
}
