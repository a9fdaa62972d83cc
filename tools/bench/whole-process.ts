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

function timeOnce([command = '', ...args]: readonly string[], cwd: string): Timing {
  const start = performance.now();
  const { status, stdout, stderr, error } = spawnSync(command, args, { cwd, encoding: 'utf8', maxBuffer: 2 ** 28 });
  if (error) throw error;
  if (status !== 0) throw new Error(`${args.join(' ')} failed:\n${(stdout + stderr).slice(-2000)}`);
  return { seconds: (performance.now() - start) / 1000, stdout };
}

/** The first run only fills the caches. */
function summarise([, ...timings]: readonly Timing[]): Timing {
  return { seconds: median(timings.map(({ seconds }) => seconds)), stdout: timings.at(-1)?.stdout ?? '' };
}

/** The median time from a command's start to its end. Every run must succeed. */
export function timeCommand(command: readonly string[], runs: number, cwd: string): Timing {
  return summarise(Array.from({ length: runs + 1 }, () => timeOnce(command, cwd)));
}

/** The same for several commands, which take turns so that a drift of the machine hits all alike. */
export function timeInTurns(
  commands: Readonly<Record<string, readonly string[] | undefined>>,
  runs: number,
  cwd: string,
): Partial<Record<string, number>> {
  const entries = Object.entries(commands).flatMap(([name, argv]) =>
    argv ? [{ name, argv, timings: [] as Timing[] }] : [],
  );
  for (let run = 0; run <= runs; run++) for (const { argv, timings } of entries) timings.push(timeOnce(argv, cwd));
  return Object.fromEntries(entries.map(({ name, timings }) => [name, summarise(timings).seconds]));
}

/** A time whose target, if it has one, is a share of osmo-gsm-tester's. Only times of one run are compared. */
export function againstPeer(name: string, seconds: number, share: number | undefined, theirs?: number): Figure {
  const figure = { name, value: seconds, unit: 's' };
  if (theirs === undefined) return { ...figure, note: 'not compared with osmo-gsm-tester: that takes --peer CHECKOUT' };
  const note = `osmo-gsm-tester: ${theirs.toPrecision(3)} s, ${(theirs / seconds).toFixed(1)} times as long`;
  return { ...figure, atMost: share === undefined ? undefined : theirs * share, note };
}
