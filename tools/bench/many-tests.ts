import { spawnSync } from 'node:child_process';
import { createLab } from '@cellrig/testkit';
import type { Bench } from './figure.js';
import { CELLRIG } from './whole-process.js';

const TEST = `export default (tenv) => tenv.log(('x'.repeat(99) + '\\n').repeat(700));`;

// A shell's counters take in those of each child that it has waited for, and so of the whole tree of processes.
const MEASURE = `"$@" > /dev/null || exit; times; cat /proc/$$/io`;

interface Cost {
  readonly seconds: number;
  readonly megabytes: number;
}

async function costOf(tests: number): Promise<Cost> {
  const files = Array.from({ length: tests }, (_, index) => [`suites/s/t${index}.js`, TEST] as const);
  const lab = createLab({ 'suites/s/suite.conf': '', ...Object.fromEntries(files) });
  try {
    const args = ['--norc', '-c', MEASURE, 'bash', ...CELLRIG, 'run', '-s', 's', '-l', 'err'];
    const env = { ...process.env, LC_ALL: 'C' };
    const { status, stdout, stderr } = spawnSync('bash', args, { cwd: lab.dir, env, encoding: 'utf8' });
    if (status !== 0) throw new Error(`the run of ${tests} tests failed: ${stderr}`);
    const times = [...stdout.matchAll(/(\d+)m([\d.]+)s/g)].map(
      ([, minutes, rest]) => 60 * Number(minutes) + Number(rest),
    );
    return { seconds: times.reduce((a, b) => a + b), megabytes: Number(/^wchar: (\d+)/m.exec(stdout)?.[1]) / 1e6 };
  } finally {
    await lab.dispose();
  }
}

/** Whether the cost of a run grows in proportion to its tests, each with 70 kB of log. */
const bench: Bench = async () => {
  const [few, many] = [await costOf(30), await costOf(300)];
  return (
    [
      ['CPU', 'seconds', 's'],
      ['bytes written', 'megabytes', 'MB'],
    ] as const
  ).map(([what, key, unit]) => ({
    name: `${what}, 300 tests against 30`,
    value: many[key] / few[key],
    unit: 'times',
    atMost: 12,
    note: `${many[key].toFixed(1)} ${unit} against ${few[key].toFixed(1)} ${unit}, for the runner and the tests' processes`,
  }));
};
export default bench;
