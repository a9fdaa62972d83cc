import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { CellrigError, type DemoRequest } from '@cellrig/core';
import { STOCK_SUITES, type Needs } from './needs.js';
import { installCommandFor } from './programs.js';
import { whyNoTunnels } from './network/tunnels.js';

/** What the user must do before a suite can run. */
function lacks({ plugins, archives, programs = {}, tunnels = false, hardware }: Needs, request: DemoRequest): string[] {
  if (hardware) return [hardware];
  const noPlugins = plugins.map((name) => `@cellrig/${name}`).filter((name) => !request.plugins.includes(name));
  // Until its plugin is there, the Debian trial has no reason to hold an archive.
  if (noPlugins.length > 0) return [`npm install ${noPlugins.join(' ')}`];
  const noArchives = archives.filter((name) => !request.archives.includes(name));
  if (noArchives.length > 0) return [`a trial with ${noArchives.join(', ')} (see "cellrig trial pack --help")`];
  return [installCommandFor(programs), tunnels ? whyNoTunnels() : undefined].filter((lack) => lack !== undefined);
}

/** Of a combination's suite, if that is a stock one and the user has none of its name. */
function lacksOf(combination: string, request: DemoRequest): string[] {
  const [suite = ''] = combination.split(':');
  const needs = STOCK_SUITES.get(suite);
  const isOwn = request.suitesDirs.some((dir) => existsSync(join(dir, suite, 'suite.conf')));
  return needs && !isOwn ? lacks(needs, request) : [];
}

/** A line for each thing that is missing, with the combinations that want it. */
function describeLacks(combinations: readonly string[], request: DemoRequest): string[] {
  const wanting = new Map<string, string[]>();
  for (const combination of combinations) {
    const lack = lacksOf(combination, request).join('; ');
    if (lack) wanting.set(lack, [...(wanting.get(lack) ?? []), combination]);
  }
  return [...wanting].map(([lack, names]) => `${names.join(', ')} ${names.length > 1 ? 'need' : 'needs'}: ${lack}`);
}

/**
 * The stock suites that the trial and the installed plugins can serve. Says what the others need, or, if the user
 * has chosen, refuses a choice that cannot be served.
 */
export function defaultCombinations(request: DemoRequest): string[] {
  const stock = [...STOCK_SUITES.keys()];
  const servable = stock.filter((suite) => lacksOf(suite, request).length === 0);
  const unserved = describeLacks(request.combinations ?? stock, request);
  if (unserved.length > 0 && (request.combinations || servable.length === 0))
    throw new CellrigError('not-found', unserved.join('\n'));
  for (const line of unserved) request.log.log(`Left out, since ${line}`);
  return servable;
}
