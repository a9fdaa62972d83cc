import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { ROOT } from './packed.js';

/** Where .ci/run installs programs, each under a prefix of its own. */
const PREFIXES = join(ROOT, '.cache', 'programs');

export interface OtherNode {
  readonly version: string;
  readonly path: string;
}

/**
 * One Node of each release but this one: those that CELLRIG_TEST_NODES lists, separated by colons, or else those that
 * .ci/run has installed and those on the PATH.
 */
export function otherNodes(): OtherNode[] {
  const given = process.env.CELLRIG_TEST_NODES;
  const prefixes = existsSync(PREFIXES) ? readdirSync(PREFIXES).map((name) => join(PREFIXES, name, 'bin')) : [];
  const found = [...prefixes, ...(process.env.PATH ?? '').split(delimiter)].map((dir) => join(dir, 'node'));
  const paths = given === undefined ? found.filter((path) => existsSync(path)) : given.split(delimiter).filter(Boolean);
  const byVersion = new Map(
    paths.map((path) => [execFileSync(path, ['--version'], { encoding: 'utf8' }).trim(), path]),
  );
  byVersion.delete(process.version);
  return [...byVersion]
    .map(([version, path]) => ({ version, path }))
    .filter(({ version }) => given !== undefined || version.localeCompare('v20.19', 'en', { numeric: true }) >= 0);
}
