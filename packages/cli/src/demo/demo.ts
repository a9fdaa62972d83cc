import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { CellrigError } from '@cellrig/core';
import { consoleLogger } from '../output.js';
import { archivesOf, installedPlugins } from '../plugins.js';
import { runArguments, type RunOptions } from '../run-options.js';
import { archivesIn, defaultTrial, surveyBuilds } from './builds.js';
import { forwardDebugPort } from './debug-port.js';
import { openDemo } from './demo-lab.js';
import { relayTo } from './relay.js';
import { clockCommand } from './speed.js';

export interface DemoOptions extends RunOptions {
  readonly suitesDir?: readonly string[];
  readonly speed?: number;
}

function requireDirectory(what: string, dir: string): void {
  if (!statSync(dir, { throwIfNoEntry: false })?.isDirectory())
    throw new CellrigError('not-found', `${what} ${resolve(dir)} is not a directory`);
}

/** Runs `cellrig run` in a private network, and resolves to its exit status. */
export async function demo(ownTrial: string | undefined, options: DemoOptions): Promise<number> {
  const { suitesDir: suitesDirs = [], out = 'cellrig-demo' } = options;
  if (options.confPath !== undefined && suitesDirs.length > 0)
    throw new CellrigError(
      'invalid',
      `--suites-dir is for the built-in lab. With -c, set suites_dir in ${options.confPath}`,
    );
  for (const dir of suitesDirs) requireDirectory('--suites-dir', dir);
  if (ownTrial !== undefined) requireDirectory('the trial', ownTrial);

  const log = consoleLogger(options.logLevel);
  const registry = await installedPlugins(log, { whole: false });
  const archives = await archivesOf(registry);
  const { lab, request } = await openDemo(registry, log);
  const enter = await lab.network(request);

  // -S is relative to main.conf, which for the built-in lab lies where no user keeps files.
  const suitesFile =
    options.confPath === undefined ? options.suitesFile?.map((file) => resolve(file)) : options.suitesFile;
  const confPath =
    options.confPath ??
    (await lab.mainConf({
      ...request,
      ...surveyBuilds(ownTrial, archives),
      suitesDirs,
      combinations: options.suiteScenario ?? (suitesFile && []),
      hasSuitesFile: suitesFile !== undefined,
      jobs: options.jobs ?? 1,
      speed: options.speed,
    }));

  // Only now, so that a missing plugin is named before anything is downloaded.
  const isListed = options.confPath === undefined && suitesFile === undefined;
  const needed = isListed ? lab.archivesFor?.({ combinations: options.suiteScenario, suitesDirs }) : undefined;
  const trialDir = resolve(ownTrial ?? (await defaultTrial(archives, needed, request)));

  // Debian's programs are known to follow the clock, so only another trial's are inspected.
  const timing = await clockCommand(lab, options, {
    ...request,
    archives: ownTrial === undefined ? [] : archivesIn(ownTrial),
  });

  const cellrig = [process.execPath, ...process.execArgv, ...process.argv.slice(1, 2)];
  const run = ['run', trialDir, '--from-path', `--out=${out}`, ...runArguments({ ...options, confPath, suitesFile })];
  return relayTo([...enter, ...timing, ...cellrig, ...run], (pid) => {
    if (options.debug) forwardDebugPort(pid, log);
  });
}
