import { dirname, join } from 'node:path';
import { createLab } from '@cellrig/testkit';
import type { Bench, Figure } from './figure.js';
import { againstPeer, CELLRIG, PEER_PYTHON, peerCommand, timeCommand, timeInTurns } from './whole-process.js';

const RUNS = 21;
const MORE_PLUGINS = 30;
/** The target needs Node's compile cache, and is set for Node 24 and later. */
const SHARE = parseInt(process.versions.node) >= 24 ? 1 : undefined;
/** Gives every tool the same Python. */
const SAME_PYTHON = ['env', `PATH=${dirname(PEER_PYTHON)}:${process.env.PATH ?? ''}`];

// Pss shares the pages of the node binary out between the two processes; the peaks count them twice.
const MEMORY_TEST = `import { readFileSync } from 'node:fs';
const mib = (file, key) => [process.pid, process.ppid]
  .map((pid) => new RegExp(key + ':\\\\s+(\\\\d+)').exec(readFileSync('/proc/' + pid + '/' + file, 'utf8'))[1] / 1024);
export default async (tenv) => tenv.log('memory', JSON.stringify([mib('status', 'VmHWM'), mib('smaps_rollup', 'Pss')]));`;

const SUITES = {
  'suites/ts/suite.conf': 'resources: {}',
  'suites/ts/empty.ts': 'export default async function (): Promise<void> {}',
  'suites/py/suite.conf': 'resources: {}',
  'suites/py/empty.py': 'from osmo_gsm_tester.testenv import *',
  'suites/memory/suite.conf': '',
  'suites/memory/memory.js': MEMORY_TEST,
};

/** Installed drivers that the lab does not name. */
function vendorPlugins(): Record<string, string> {
  const files = Array.from({ length: MORE_PLUGINS }, (_, n): [string, string][] => {
    const name = `@vendor-${n}/cellrig-station`;
    const cellrig = { plugin: './index.js', provides: [`driver bts station-${n}`, `section station_${n}`] };
    const manifest = {
      name,
      version: '1.0.0',
      type: 'module',
      cellrig,
      peerDependencies: { '@cellrig/core': '^1.0.0' },
    };
    return [
      [`node_modules/${name}/package.json`, JSON.stringify(manifest)],
      [`node_modules/${name}/index.js`, 'throw new Error("imported, though nothing names it");'],
    ];
  });
  return Object.fromEntries(files.flat());
}

function againstRelease(name: string, seconds: number, released?: number): Figure {
  const note =
    released === undefined
      ? 'not compared with a release: that takes --release CHECKOUT'
      : `the release: ${released.toPrecision(3)} s`;
  return { name, value: seconds, unit: 's', atMost: released, note };
}

function memory(labDir: string): Figure {
  const { stdout } = timeCommand([...CELLRIG, 'run', '-s', 'memory'], 1, labDir);
  const [peaks = [], shares = []] = JSON.parse(/memory (\[.*)/.exec(stdout)?.[1] ?? '') as number[][];
  const note = `Pss of the runner and the test's process together; their peak RSS is ${peaks.toReversed().map(Math.round).join(' and ')} MiB`;
  const value = shares.reduce((total, share) => total + share);
  return { name: 'memory during an empty test', value, unit: 'MiB', atMost: 120, note };
}

/** The whole process for one empty test, with every plugin of the repository installed. */
const bench: Bench = async ({ peer, release }) => {
  const lab = createLab(SUITES);
  const crowded = createLab({ ...SUITES, ...vendorPlugins() });
  const run = (tool: readonly string[], suite: string, { dir } = lab): string[] => [
    ...[...SAME_PYTHON, ...tool],
    ...['-c', join(dir, 'main.conf'), join(dir, 'trial'), '-s', suite],
  ];
  const ours = [...CELLRIG, 'run'];
  const released = release && [process.execPath, join(release, 'packages/cli/bin/cellrig.js'), 'run'];
  try {
    const commands = {
      py: run(ours, 'py'),
      ts: run(ours, 'ts'),
      crowded: run(ours, 'ts', crowded),
      peer: peer ? run(peerCommand(peer), 'py') : undefined,
      releasedPy: released ? run(released, 'py') : undefined,
      releasedTs: released ? run(released, 'ts') : undefined,
      node: [process.execPath, '-e', '0'],
    };
    const { py = NaN, ts = NaN, crowded: more = NaN, node = NaN, ...others } = timeInTurns(commands, RUNS, lab.dir);
    return [
      againstPeer('one empty Python test, the same file for both', py, SHARE, others.peer),
      againstRelease('one empty Python test', py, others.releasedPy),
      againstRelease('one empty TypeScript test', ts, others.releasedTs),
      { name: `what ${MORE_PLUGINS} more installed plugins add`, value: (more - ts) * 1000, unit: 'ms', atMost: 20 },
      { name: 'node -e 0', value: node, unit: 's' },
      memory(lab.dir),
    ];
  } finally {
    await Promise.all([lab.dispose(), crowded.dispose()]);
  }
};
export default bench;
