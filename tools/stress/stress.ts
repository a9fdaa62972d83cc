import { mkdirSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { messageOf } from '@cellrig/core';
import { buildSync } from 'esbuild';
import { Crowd } from './crowd.js';
import { etcdValues, startEtcd } from './etcd-server.js';
import { openStore, wholePool, type Place } from './pool.js';
import { Witness, type Testimony } from './witness.js';

export interface StressOptions {
  /** With `unshared` each worker has a state_dir to itself, which the witness must notice. */
  readonly store: 'file' | 'etcd' | 'unshared';
  readonly processes: number;
  readonly reservations: number;
  /** Fixes each worker's claims and the series of kills. The order in which processes get to run is the kernel's. */
  readonly seed: string;
}

export interface StressReport extends Testimony {
  readonly reservations: number;
  readonly kills: number;
  readonly killsOfHolders: number;
  readonly leftReserved: readonly string[];
  readonly leftRunning: readonly string[];
  readonly faults: readonly string[];
}

/** Longer than a lease in etcd, which is what frees the place of a run that died before its keeper started. */
const SETTLE_MS = 40_000;

const pathOf = (relative: string): string => fileURLToPath(new URL(relative, import.meta.url));

export async function stress({ store, processes, reservations, seed }: StressOptions): Promise<StressReport> {
  // Inside the repository, where the bundled worker finds its packages.
  mkdirSync(pathOf('../../.cache'), { recursive: true });
  const dir = mkdtempSync(pathOf('../../.cache/stress-'));
  const etcd = store === 'etcd' ? await startEtcd() : undefined;
  try {
    const outfile = join(dir, 'worker.mjs');
    buildSync({ entryPoints: [pathOf('worker-main.ts')], outfile, bundle: true, format: 'esm', packages: 'external' });
    const witness = new Witness(dir);
    witness.begin();
    const placeOf = (worker: number): Place => ({
      stateDir: join(dir, `state${store === 'unshared' ? worker : ''}`),
      etcdUrl: etcd?.url,
    });

    const crowd = new Crowd(outfile, seed, (worker) => ({ place: placeOf(worker), witnessDir: dir }));
    await crowd.run(processes, reservations);
    const leftRunning = await remains(() => witness.running());
    const leftReserved = await reservedAfterNextRun(placeOf(0));
    const { kills, killsOfHolders, faults } = crowd;
    const counts = { reservations: crowd.reservations, kills, killsOfHolders };
    return { ...counts, ...witness.testimony(), leftReserved, leftRunning, faults };
  } finally {
    await etcd?.stop();
    rmSync(dir, { recursive: true });
  }
}

async function remains(look: () => string[]): Promise<string[]> {
  const deadline = Date.now() + SETTLE_MS;
  while (look().length > 0 && Date.now() < deadline) await sleep(100);
  return look();
}

/** What the storage itself holds after one more run has had the whole pool. */
async function reservedAfterNextRun(place: Place): Promise<string[]> {
  const store = await openStore(place);
  let obstacle = '';
  try {
    await store.reserve(wholePool('last'), {
      signal: AbortSignal.timeout(SETTLE_MS),
      onWait: (text) => (obstacle = text),
    });
  } catch (error) {
    return [`${messageOf(error)} ${obstacle}`];
  } finally {
    await store.close();
  }
  if (place.etcdUrl !== undefined) return etcdValues(place.etcdUrl, '/cellrig/reservations/');
  const listed = readFileSync(join(place.stateDir, 'reserved_resources.state'), 'utf8');
  return listed === '{}\n' ? [] : [listed];
}
