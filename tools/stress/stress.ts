import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '@cellrig/core';
import { Crowd } from './crowd.js';
import { etcdValues } from './etcd-server.js';
import { Outages } from './outages.js';
import { openStore, wholePool, type Place } from './pool.js';
import { seeded } from './random.js';
import { Witness, type Testimony } from './witness.js';
import { inWorkplace } from './workplace.js';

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
  /** How often a device went offline, and how many requests were turned away for that. */
  readonly outages: number;
  readonly refusals: number;
  readonly leftReserved: readonly string[];
  readonly leftRunning: readonly string[];
  readonly faults: readonly string[];
}

/** Longer than a lease in etcd, which is what frees the place of a run that died before its keeper started. */
const SETTLE_MS = 40_000;

export function stress({ store, processes, reservations, seed }: StressOptions): Promise<StressReport> {
  return inWorkplace(new URL('worker-main.ts', import.meta.url), store, async ({ dir, script, etcdUrl }) => {
    const witness = new Witness(dir);
    witness.begin();
    const placeOf = (worker: number): Place => ({
      stateDir: join(dir, `state${store === 'unshared' ? worker : ''}`),
      etcdUrl,
    });

    const crowd = new Crowd(script, seed, (worker) => ({ place: placeOf(worker), witnessDir: dir }));
    const outages = new Outages(await openStore(placeOf(-1)), witness, seeded(`${seed}.outages`));
    await outages.during(crowd.run(processes, reservations));
    const leftRunning = await remains(() => witness.running());
    const leftReserved = await reservedAfterNextRun(placeOf(0));
    const { kills, killsOfHolders, refusals, faults } = crowd;
    const counts = { reservations: crowd.reservations, kills, killsOfHolders, outages: outages.count, refusals };
    return { ...counts, ...witness.testimony(), leftReserved, leftRunning, faults };
  });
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
