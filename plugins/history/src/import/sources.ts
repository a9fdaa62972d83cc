import { createHash } from 'node:crypto';
import { existsSync, readdirSync, realpathSync, statSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { CellrigError, codeOf, messageOf } from '@cellrig/core';
import type { Recording } from '@cellrig/history-db';
import { keyIn } from '@cellrig/history-db/light';
import { fromJunit } from './junit.js';
import { fromResults } from './results-json.js';

const RESULTS_FILE = 'results.json';

/** cellrig and osmo-gsm-tester both name them `run.2026-12-21_02-00-00`. */
export const isRunDir = (dir: string): boolean => /^run\.\d{4}-\d\d-\d\d_/.test(basename(dir));

/** The files that tell of runs, one for each. What cannot be searched goes to `refuse`. */
export function sourcesUnder(path: string, refuse: (error: unknown) => void): string[] {
  const search = (dir: string, named: boolean): string[] => {
    try {
      const entries = readdirSync(dir, { withFileTypes: true });
      const files = entries.filter((entry) => entry.isFile()).map(({ name }) => name);
      if (files.includes(RESULTS_FILE) && (named || isRunDir(dir))) return [join(dir, RESULTS_FILE)];
      if (isRunDir(dir)) return files.filter((name) => name.endsWith('.xml')).map((name) => join(dir, name));
      const inner = entries.filter((entry) => entry.isDirectory() && entry.name !== 'node_modules');
      return inner.flatMap(({ name }) => search(join(dir, name), false));
    } catch (error) {
      refuse(error);
      return [];
    }
  };
  const stats = statSync(path, { throwIfNoEntry: false });
  const found = stats?.isDirectory() ? search(realpathSync(path), true) : stats ? [fullest(realpathSync(path))] : [];
  if (found.length === 0) {
    const why = stats ? 'there is no run in this directory' : 'no such file or directory';
    refuse(new CellrigError('not-found', why, { origin: { file: path } }));
  }
  return found;
}

/** Beside cellrig's JUnit file lies one that has the equipment too. */
function fullest(file: string): string {
  const beside = join(dirname(file), RESULTS_FILE);
  return isRunDir(dirname(file)) && existsSync(beside) ? beside : file;
}

/** Reads a results.json or a JUnit file. */
export async function readRun(file: string): Promise<Recording> {
  const dir = dirname(file);
  try {
    const text = await readFile(file, 'utf8');
    const { run, results } = file.endsWith('.json') ? fromResults(text) : fromJunit(text, file);
    const identity = JSON.stringify([run.hostname, run.trial, run.start, results[0]?.combination]);
    const key = keyIn(dir) ?? createHash('sha256').update(identity).digest('base64url');
    return { run: { ...run, key, dir: isRunDir(dir) ? dir : undefined }, results };
  } catch (cause) {
    if (codeOf(cause) === 'invalid') throw cause;
    throw new CellrigError('invalid', `cannot be imported: ${messageOf(cause)}`, { origin: { file }, cause });
  }
}
