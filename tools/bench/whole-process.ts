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

/** A time whose target is a share of osmo-gsm-tester's: as measured now, or else as recorded on the reference machine. */
export function againstPeer(
  name: string,
  seconds: number,
  share: number,
  peer: { measured?: number; recorded: number },
): Figure {
  const theirs = peer.measured ?? peer.recorded;
  const source = peer.measured === undefined ? 'recorded on 2 cores; measure it with --peer' : 'measured now';
  const note = `osmo-gsm-tester: ${theirs.toPrecision(3)} s (${source}), ${(theirs / seconds).toFixed(1)} times as long`;
  return { name, value: seconds, unit: 's', atMost: theirs * share, note };
}
