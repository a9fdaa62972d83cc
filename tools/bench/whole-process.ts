import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { median, type Figure } from './figure.js';

export const CELLRIG = [process.execPath, fileURLToPath(new URL('../../packages/cli/bin/cellrig.js', import.meta.url))];

/** Debian's Python has the modules that osmo-gsm-tester needs. */
export const PEER_PYTHON = '/usr/bin/python3';

export const peerCommand = (checkout: string, pythonArgs: readonly string[] = []): string[] => [
  PEER_PYTHON,
  ...pythonArgs,
  join(checkout, 'src', 'osmo-gsm-tester.py'),
];

export interface Timing {
  readonly seconds: number;
  /** Of the last run. */
  readonly stdout: string;
}

/** The median time from a command's start to its end, after one run that fills the caches. Every run must succeed. */
export function timeCommand([command = '', ...args]: readonly string[], runs: number, cwd: string): Timing {
  const timings = Array.from({ length: runs + 1 }, () => {
    const start = performance.now();
    const { status, stdout, stderr, error } = spawnSync(command, args, { cwd, encoding: 'utf8', maxBuffer: 2 ** 28 });
    if (error) throw error;
    if (status !== 0) throw new Error(`${args.join(' ')} failed:\n${(stdout + stderr).slice(-2000)}`);
    return { seconds: (performance.now() - start) / 1000, stdout };
  });
  return { seconds: median(timings.slice(1).map(({ seconds }) => seconds)), stdout: timings.at(-1)?.stdout ?? '' };
}

/** A time whose target, if it has one, is a share of osmo-gsm-tester's. Only times of one run are compared. */
export function againstPeer(name: string, seconds: number, share: number | undefined, theirs?: number): Figure {
  const figure = { name, value: seconds, unit: 's' };
  if (theirs === undefined) return { ...figure, note: 'not compared with osmo-gsm-tester: that takes --peer CHECKOUT' };
  const note = `osmo-gsm-tester: ${theirs.toPrecision(3)} s, ${(theirs / seconds).toFixed(1)} times as long`;
  return { ...figure, atMost: share === undefined ? undefined : theirs * share, note };
}
