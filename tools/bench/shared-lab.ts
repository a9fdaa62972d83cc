import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import type { Logger } from '@cellrig/core';
import { claimOf, loadLab, openStore, planCombination } from '@cellrig/core/internal';
import { createLab, debianTrial, type TemporaryLab } from '@cellrig/testkit';
import { startEtcd } from '../stress/etcd-server.js';
import { median, type BenchOptions, type Figure } from './figure.js';
import { handover, scarceLab, type Tool } from './handover.js';

const ROUNDS = 5;
const NODE_MODULES = fileURLToPath(new URL('../../node_modules', import.meta.url));
const log: Logger = { err: console.error, log: () => undefined, dbg: () => undefined, child: () => log };

async function medianOf(measure: (round: number) => Promise<number>): Promise<number> {
  const values = [];
  for (let round = 0; round < ROUNDS; round++) values.push(await measure(round));
  return median(values);
}

/** From `free` until a `cellrig run` that waits in another process prints that it begins its test. */
async function timeToWake(lab: TemporaryLab, free: () => unknown): Promise<number> {
  const waiter = lab.start('run', ['-s', 'next']);
  await waiter.waitForOutput(/WAIT/);
  await sleep(200);
  const start = performance.now();
  await Promise.all([free(), waiter.waitForOutput(/RUN /)]);
  const elapsed = performance.now() - start;
  const { status, output } = await waiter.result;
  if (status !== 0) throw new Error(`the waiting run failed:\n${output}`);
  return elapsed;
}

async function wakeUps(storeName: string, mainConf: string): Promise<Figure[]> {
  const suite = 'resources: { ip_address: [{}] }';
  const lab = createLab({
    'main.conf': mainConf,
    'resources.conf': 'ip_address: [{ addr: 127.0.42.2 }]',
    'suites/next/suite.conf': suite,
    'suites/next/empty.ts': 'export default async () => {};',
    'suites/busy/suite.conf': suite,
    'suites/busy/busy.ts': `export default async (tenv) => {
      await tenv.launch({ name: 'sleep', argv: ['sleep', '600'] });
      tenv.log('program runs');
      await tenv.sleep(600);
    };`,
  });
  try {
    const loaded = await loadLab({ mainConf: lab.path('main.conf'), pluginDirs: [NODE_MODULES], log });
    const store = await openStore(loaded, log);
    const release = await medianOf(async () => {
      const lease = await store.reserve(claimOf(loaded, planCombination(loaded, 'next')));
      return timeToWake(lab, () => lease.release());
    }).finally(() => store.close());
    const death = await medianOf(async () => {
      const holder = lab.start('run', ['-s', 'busy']);
      await holder.waitForOutput(/program runs/);
      return timeToWake(lab, () => holder.kill('SIGKILL'));
    });
    return [
      { name: `a release reaches the waiting run, ${storeName}`, value: release, unit: 'ms', atMost: 50 },
      { name: `a dead owner's equipment reaches it, ${storeName}`, value: death, unit: 'ms', atMost: 2000 },
    ];
  } finally {
    await lab.dispose();
  }
}

async function handovers(peer: string | undefined): Promise<Figure[]> {
  const tools: Tool[] = peer === undefined ? ['cellrig'] : ['cellrig', { peer }];
  const nameOf = (tool: Tool): string => (tool === 'cellrig' ? tool : 'osmo-gsm-tester');
  const lab = scarceLab();
  try {
    const figures = [];
    for (const [from, to] of tools.flatMap((one) => tools.map((other) => [one, other] as const))) {
      // osmo-gsm-tester looks once a second, so the rounds are spread over one.
      const value = await medianOf((round) => handover(lab, from, to, 100 + (round * 1000) / ROUNDS));
      figures.push({ name: `last test to first test, ${nameOf(from)} to ${nameOf(to)}`, value, unit: 'ms' });
    }
    return figures;
  } finally {
    await lab.dispose();
  }
}

async function sideBySide(): Promise<Figure> {
  await debianTrial();
  const lab = createLab();
  const seconds = async (jobs: number): Promise<number> => {
    const start = performance.now();
    const { status, tests, output } = await lab.demo([
      '-j',
      `${jobs}`,
      ...Array<string>(4).fill('--suite-scenario=sms'),
    ]);
    if (status !== 0 || tests.length < 4) throw new Error(`four sms runs with -j ${jobs} failed:\n${output}`);
    return (performance.now() - start) / 1000;
  };
  try {
    const [parallel, sequence] = [await seconds(4), await seconds(1)];
    const note = `${parallel.toFixed(1)} s against ${sequence.toFixed(1)} s`;
    return { name: 'four sms runs with -j 4', value: parallel / sequence, unit: '× in sequence', atMost: 0.4, note };
  } finally {
    await lab.dispose();
  }
}

export default async function sharedLab({ peer }: BenchOptions): Promise<Figure[]> {
  const onFiles = await wakeUps('state_dir', 'state_dir: state');
  const etcd = await startEtcd();
  const onEtcd = await wakeUps('etcd', `state_store: { type: etcd, endpoints: ['${etcd.url}'] }`).finally(() =>
    etcd.stop(),
  );
  return [...onFiles, ...onEtcd, ...(await handovers(peer)), await sideBySide()];
}
