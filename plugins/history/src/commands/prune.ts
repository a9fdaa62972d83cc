import { lstatSync, readdirSync, readlinkSync, rmSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { CellrigError, messageOf, types, type CommandCall } from '@cellrig/core';
import type { History, Run } from '@cellrig/history-db';
import { KEY_FILE, keyIn } from '@cellrig/history-db/light';
import { isRunDir, readRun, sourcesUnder } from '../import/sources.js';
import { counted, printable } from './text.js';
import { withHistory } from './with-history.js';

/** `90` is 90 seconds, which nobody means. It also keeps pruning away from runs that are under way. */
const LEAST_AGE_SECONDS = 86_400;

export default function prune(call: CommandCall): Promise<number> {
  const { results, runDirs, dryRun } = call.options;
  const [resultsBefore, dirsBefore] = [cutoff('--results', results), cutoff('--run-dirs', runDirs)];
  if (resultsBefore === undefined && dirsBefore === undefined)
    throw new CellrigError('invalid', 'say what to delete, with --results AGE, --run-dirs AGE or both');
  return withHistory(call, async (history) => {
    // Directories first, since it is the database that knows of them.
    const complete = dirsBefore === undefined || (await pruneDirs(history, dirsBefore, call));
    if (resultsBefore !== undefined) {
      const count = await history.countBefore(resultsBefore);
      if (!dryRun) await history.prune(resultsBefore);
      call.print(`${dryRun ? 'would delete' : 'deleted'} ${counted(count, 'result')}`);
    }
    return complete ? 0 : 1;
  });
}

function cutoff(option: string, age: string | boolean | undefined): number | undefined {
  if (age === undefined) return undefined;
  const seconds = types.duration.safeParse(age).data ?? 0;
  if (seconds >= LEAST_AGE_SECONDS) return Math.round(Date.now() - seconds * 1000);
  throw new CellrigError('invalid', `${option} ${String(age)}: expected an age of a day or more, such as 90d`);
}

/** Resolves to whether all could be deleted. */
async function pruneDirs(history: History, time: number, { options, print, log }: CommandCall): Promise<boolean> {
  let [count, complete] = [0, true];
  for (const run of await history.runsBefore(time)) {
    try {
      const dir = await ownDirOf(run);
      if (dir === undefined) continue;
      if (options.dryRun) print(printable(dir));
      else remove(dir);
      count++;
    } catch (error) {
      log.err(printable(`cannot delete ${run.dir ?? ''}: ${messageOf(error)}`));
      complete = false;
    }
  }
  print(`${options.dryRun ? 'would delete' : 'deleted'} ${count} run ${count === 1 ? 'directory' : 'directories'}`);
  return complete;
}

/** The database's word is not enough to delete by: the path may be another main unit's, or be used again by now. */
async function ownDirOf({ dir, key }: Run): Promise<string | undefined> {
  if (dir === undefined || !isRunDir(dir) || !lstatSync(dir, { throwIfNoEntry: false })?.isDirectory())
    return undefined;
  const written = keyIn(dir);
  if (written !== undefined) return written === key ? dir : undefined;
  for (const file of sourcesUnder(dir, () => undefined)) if ((await readRun(file)).run.key === key) return dir;
  return undefined;
}

function remove(dir: string): void {
  // What tells whose directory it is goes last, so that a deletion which fails can be taken up again.
  const telling = (name: string): number => Number([KEY_FILE, 'results.json'].includes(name) || name.endsWith('.xml'));
  for (const name of readdirSync(dir).sort((a, b) => telling(a) - telling(b)))
    rmSync(join(dir, name), { recursive: true });
  rmSync(dir, { recursive: true });
  const link = join(dirname(dir), 'last_run');
  const isLink = lstatSync(link, { throwIfNoEntry: false })?.isSymbolicLink();
  if (isLink && resolve(dirname(dir), readlinkSync(link)) === dir) rmSync(link);
}
