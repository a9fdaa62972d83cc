import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import { CellrigError } from '@cellrig/core';
import { createLab, type Files, type Run, type TemporaryLab } from '../lab/temporary-lab.js';
import { lingering } from './remains.js';
import { EXERCISES, type ConformanceRig, type Order } from './rig.js';

/**
 * Puts a driver through what every driver of its kind has to do, in a real `cellrig run`. Resolves to its faults, each
 * beginning with the name of the check: none for a driver that conforms. Rejects if the checks could not be run.
 */
export async function checkConformance(rig: ConformanceRig): Promise<string[]> {
  const { under, env, trial, demo = false, timeout = 60, leftBehind = () => [] } = rig;
  const lab = createLab();
  try {
    lab.write(filesOf(rig, lab, timeout));
    const args = [resolve(trial ?? lab.path('trial')), '-s', 'conformance'];
    // The report's tshark would count as something that the driver has left behind.
    const options = { under, env: { ...env, CELLRIG_READ_AHEAD: '0' } };
    const run = await lab.start(demo ? 'demo' : 'run', args, options).result;
    const unknown = /there is no conformance suite for .*/.exec(run.stdout + run.stderr);
    if (unknown) throw new CellrigError('not-found', unknown[0]);
    const faults = EXERCISES.flatMap((_, index) => verdictOf(run, index));
    const left = await lingering(leftBehind, timeout);
    return [...faults, ...left.map((thing) => `nothing left behind: the rig reports ${thing}`)];
  } finally {
    await lab.dispose();
  }
}

function filesOf(rig: ConformanceRig, lab: TemporaryLab, timeout: number): Files {
  const { kind, peer, plugins = [], resources = {} } = rig;
  const testkit = dirname(createRequire(import.meta.url).resolve('@cellrig/testkit/package.json'));
  const allPlugins = [join(testkit, 'dist/examiner.js'), ...plugins.map((path) => resolve(path))];
  const wanted = Object.entries(resources).map(([name, { length }]) => [name, [{ times: length }]] as const);
  const tests = EXERCISES.flatMap((exercise, index): [string, string][] => {
    const conf = exercise === 'failure during start' ? rig.broken : rig.working;
    const order: Order = { exercise, kind, conf, timeout, peerModule: peer && lab.path('peer.mjs') };
    return [
      [`suites/conformance/${index}.exercise`, JSON.stringify(order)],
      [`suites/conformance/${index}.verdict`, ''],
    ];
  });
  return {
    'main.conf': JSON.stringify({ state_dir: 'state', plugins: allPlugins }),
    'resources.conf': JSON.stringify(resources, null, 2),
    'peer.mjs': peer ?? '',
    'suites/conformance/suite.conf': JSON.stringify({ resources: Object.fromEntries(wanted) }),
    ...Object.fromEntries(tests),
  };
}

function verdictOf(run: Run, index: number): string[] {
  return JSON.parse(run.read(new RegExp(`/${index}\\.verdict/faults\\.json$`))) as string[];
}
