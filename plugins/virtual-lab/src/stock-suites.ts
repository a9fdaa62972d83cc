import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { CellrigError, type DemoLab, type DemoRequest } from '@cellrig/core';
import { STOCK_SUITES, type Needs } from './needs.js';
import { installCommandFor } from './programs.js';
import { whyNoTunnels } from './network/tunnels.js';

/** A suite that takes longer runs only when it is named. */
const PATIENCE_MINUTES = 3;

function describeArchives(names: readonly string[], { remedies = {} }: DemoRequest): string[] {
  const packed = names.filter((name) => !(name in remedies));
  return [
    ...(packed.length > 0 ? [`a trial with ${packed.join(', ')} (see "cellrig trial pack --help")`] : []),
    ...names.flatMap((name) => (name in remedies ? `${name}, in a trial or installed: ${remedies[name] ?? ''}` : [])),
  ];
}

/** What the user must do before a suite can run. */
function lacks({ plugins, archives, programs = {}, tunnels = false }: Needs, request: DemoRequest): string[] {
  const noPlugins = plugins.map((name) => `@cellrig/${name}`).filter((name) => !request.plugins.includes(name));
  // Until its plugin is there, the Debian trial has no reason to hold an archive.
  if (noPlugins.length > 0) return [`npm install ${noPlugins.join(' ')}`];
  const noArchives = archives.filter((name) => !request.archives.includes(name));
  if (noArchives.length > 0) return describeArchives(noArchives, request);
  return [installCommandFor(programs), tunnels ? whyNoTunnels() : undefined].filter((lack) => lack !== undefined);
}

/** Of a combination's suite, if that is a stock one and the user has none of its name. */
function needsOf(combination: string, suitesDirs: readonly string[]): Needs | undefined {
  const [suite = ''] = combination.split(':');
  const isOwn = suitesDirs.some((dir) => existsSync(join(dir, suite, 'suite.conf')));
  return isOwn ? undefined : STOCK_SUITES.get(suite);
}

function lacksOf(combination: string, request: DemoRequest): string[] {
  const needs = needsOf(combination, request.suitesDirs);
  return needs ? lacks(needs, request) : [];
}

function minutesOf(suite: string, { suitesDirs, speed = 1 }: DemoRequest): number {
  return Math.ceil((needsOf(suite, suitesDirs)?.minutes ?? 0) / speed);
}

/** Known when only stock suites are chosen. A scenario may add to them, but only within their technology. */
export const archivesFor: NonNullable<DemoLab['archivesFor']> = ({ combinations, suitesDirs }) => {
  const needs = combinations?.map((combination) => needsOf(combination, suitesDirs));
  return needs?.every((known) => known !== undefined) ? needs.flatMap(({ archives }) => archives) : undefined;
};

/** A hundred phones are most of resources.conf and of the time to read it. Any scenario or own suite may ask for them. */
export function mayNeedCrowd(combinations: readonly string[], suitesDirs: readonly string[]): boolean {
  const doesWithout = (combination: string): boolean => {
    const needs = combination.includes(':') ? undefined : needsOf(combination, suitesDirs);
    return needs !== undefined && !needs.crowd;
  };
  return combinations.length === 0 || !combinations.every(doesWithout);
}

/** A line for each thing that is missing, with the combinations that want it. */
function describeLacks(combinations: readonly string[], request: DemoRequest): string[] {
  const wanting = new Map<string, string[]>();
  for (const combination of combinations)
    for (const lack of lacksOf(combination, request)) wanting.set(lack, [...(wanting.get(lack) ?? []), combination]);
  return [...wanting].map(([lack, names]) => `${names.join(', ')} ${names.length > 1 ? 'need' : 'needs'}: ${lack}`);
}

/**
 * The stock suites that the trial and the installed plugins can serve, and then the plugins' own. Says what the others need, or, if the user
 * has chosen, refuses a choice that cannot be served.
 */
export function defaultCombinations(request: DemoRequest, added: readonly string[] = []): string[] {
  const stock = [...STOCK_SUITES.keys()];
  const served = stock.filter((suite) => lacksOf(suite, request).length === 0);
  const lengthy = served.filter((suite) => minutesOf(suite, request) > PATIENCE_MINUTES);
  const servable = [...served.filter((suite) => !lengthy.includes(suite)), ...added];
  const unserved = describeLacks(request.combinations ?? stock, request);
  if (unserved.length > 0 && (request.combinations || servable.length === 0))
    throw new CellrigError('not-found', unserved.join('\n'));
  for (const line of unserved) request.log.log(`Left out, since ${line}`);
  for (const suite of request.combinations ? [] : lengthy)
    request.log.log(
      `Left out, since ${suite} takes ${minutesOf(suite, request)} minutes: add --speed 50, or -s ${suite}`,
    );
  return servable;
}

/** The demo reads no main.conf unless it is told to, which surprises someone who calls it inside a lab. */
export function requireSuites(combinations: readonly string[], suitesDirs: readonly string[]): void {
  for (const [suite = ''] of combinations.map((combination) => combination.split(':'))) {
    if (suitesDirs.some((dir) => existsSync(join(dir, suite)))) continue;
    // Elsewhere, the run's own message suggests a near spelling.
    if (!existsSync('main.conf') && !existsSync(join('suites', suite))) continue;
    throw new CellrigError(
      'not-found',
      `the demo's lab has no suite "${suite}". To run your suites on it, add --suites-dir suites. ` +
        'To run your own lab in a private network, add -c main.conf.',
    );
  }
}

/** Judges by the text of each suite.conf, since faults in it are for the run to report. */
export function allAskFor(
  resourceClass: string,
  combinations: readonly string[],
  suitesDirs: readonly string[],
): boolean {
  const asks = (combination: string): boolean => {
    const [suite = ''] = combination.split(':');
    const file = suitesDirs.map((dir) => join(dir, suite, 'suite.conf')).find(existsSync);
    const text = file === undefined ? '' : readFileSync(file, 'utf8').replace(/(^|\s)#.*/g, '');
    return new RegExp(`\\b${resourceClass}["']?:`).test(text);
  };
  return combinations.length > 0 && combinations.every(asks);
}
