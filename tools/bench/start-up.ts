import { createLab } from '@cellrig/testkit';
import type { Bench } from './figure.js';
import { againstPeer, CELLRIG, peerCommand, timeCommand } from './whole-process.js';

const RUNS = 11;
/** The target needs Node's compile cache, and is set for Node 24 and later. */
const SHARE = parseInt(process.versions.node) >= 24 ? 1 : undefined;

// Pss shares the pages of the node binary out between the two processes; the peaks count them twice.
const MEMORY_TEST = `import { readFileSync } from 'node:fs';
const mib = (file, key) => [process.pid, process.ppid]
  .map((pid) => new RegExp(key + ':\\\\s+(\\\\d+)').exec(readFileSync('/proc/' + pid + '/' + file, 'utf8'))[1] / 1024);
export default async (tenv) => tenv.log('memory', JSON.stringify([mib('status', 'VmHWM'), mib('smaps_rollup', 'Pss')]));`;

/** The whole process for one empty test, with every plugin installed. */
const bench: Bench = async ({ peer }) => {
  const lab = createLab({
    'suites/ts/suite.conf': 'resources: {}',
    'suites/ts/empty.ts': 'export default async function (): Promise<void> {}',
    'suites/py/suite.conf': 'resources: {}',
    'suites/py/empty.py': 'from osmo_gsm_tester.testenv import *',
    'suites/memory/suite.conf': '',
    'suites/memory/memory.js': MEMORY_TEST,
  });
  try {
    const time = (command: string[], suite: string): number =>
      timeCommand([...command, '-c', 'main.conf', 'trial', '-s', suite], RUNS, lab.dir).seconds;
    const theirs = peer === undefined ? undefined : time(peerCommand(peer), 'py');
    const { stdout } = timeCommand([...CELLRIG, 'run', '-s', 'memory'], 1, lab.dir);
    const [peaks = [], shares = []] = JSON.parse(/memory (\[.*)/.exec(stdout)?.[1] ?? '') as number[][];
    const sum = (values: number[]): number => values.reduce((total, value) => total + value);
    const note = `Pss of the runner and the test's process together; their peak RSS is ${peaks.toReversed().map(Math.round).join(' and ')} MiB`;
    return [
      againstPeer('one empty Python test, the same file for both', time([...CELLRIG, 'run'], 'py'), SHARE, theirs),
      { name: 'one empty TypeScript test', value: time([...CELLRIG, 'run'], 'ts'), unit: 's' },
      { name: 'node -e 0', value: timeCommand([process.execPath, '-e', '0'], RUNS, lab.dir).seconds, unit: 's' },
      { name: 'memory during an empty test', value: sum(shares), unit: 'MiB', atMost: 120, note },
    ];
  } finally {
    await lab.dispose();
  }
};
export default bench;
