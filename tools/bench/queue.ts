import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { openStore, wholePool } from '../stress/pool.js';
import { inWorkplace } from '../stress/workplace.js';
import type { Figure } from './figure.js';
import type { QueueOrders } from './queue-worker.js';

const WAITERS = 50;
const SECONDS = 10;

/** Processes queue up behind one that holds everything. It lets go, and each queues again as soon as it is served. */
function throughput(store: 'file' | 'etcd', isMixed: boolean): Promise<Figure> {
  return inWorkplace(new URL('queue-worker.ts', import.meta.url), store, async ({ dir, script, etcdUrl }) => {
    const place = { stateDir: join(dir, 'state'), etcdUrl };
    const own = await openStore(place);
    const gate = await own.reserve(wholePool('gate'));
    const workers = Array.from({ length: WAITERS + 1 }, (_, number) => {
      const orders: QueueOrders = { place, seed: isMixed ? String(number) : undefined };
      const child = spawn(process.execPath, [script, JSON.stringify(orders)], { stdio: ['pipe', 'pipe', 'inherit'] });
      const worker = { child, exited: once(child, 'exit'), served: 0 };
      createInterface({ input: child.stdout }).on('line', () => worker.served++);
      return worker;
    });
    const requireAll = (): void => {
      if (workers.some(({ child }) => child.exitCode !== null)) throw new Error('a worker has ended');
    };
    try {
      while ((await own.list()).length <= workers.length) {
        requireAll();
        await sleep(200);
      }
      const start = performance.now();
      await gate.release();
      await sleep(SECONDS * 1000);
      requireAll();
      const served = workers.map((worker) => worker.served);
      return {
        name: `${WAITERS} wait for ${isMixed ? 'mixes of 9 devices' : 'one device'}, ${store} store`,
        value: (served.reduce((sum, count) => sum + count) * 1000) / (performance.now() - start),
        unit: 'a second',
        atLeast: 40,
        note: `each process was served ${Math.min(...served)} to ${Math.max(...served)} times`,
      };
    } finally {
      for (const { child } of workers) child.stdin.end();
      await Promise.all([...workers.map(({ exited }) => exited), own.close()]);
    }
  });
}

export default async function queue(): Promise<Figure[]> {
  const figures = [];
  for (const store of ['file', 'etcd'] as const) {
    for (const isMixed of [false, true]) figures.push(await throughput(store, isMixed));
  }
  return figures;
}
