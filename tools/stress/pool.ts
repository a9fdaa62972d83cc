import type { Claim, DataMapping, Lease, Logger, StateStore, TroubleReport } from '@cellrig/core';
import etcdPlugin from '@cellrig/state-etcd';
import filePlugin from '@cellrig/state-file';
import type { Random } from './random.js';

/** Where a pool's state is kept: in etcd if a URL is given. */
export interface Place {
  readonly stateDir: string;
  readonly etcdUrl?: string;
}

const numbered = (name: string, count: number): DataMapping[] =>
  Array.from({ length: count }, (_, index) => ({ device: `${name}${index}` }));

const POOL: Readonly<Record<string, readonly DataMapping[]>> = {
  // The last is a second description of the first.
  bts: [...numbered('bts', 3), { device: 'bts0', band: 'GSM-900' }],
  modem: numbered('modem', 6),
};

const poolOf = (name: string): TroubleReport['pool'] => ({
  entries: (POOL[name] ?? []).map((data) => ({ data })),
  identityKeys: ['device'],
});

export function claimOf(name: string, requests: Readonly<Record<string, number[][]>>): Claim {
  const classes = Object.keys(POOL).map((key) => [key, { ...poolOf(key), requests: requests[key] ?? [] }] as const);
  return { name, classes: Object.fromEntries(classes) };
}

/** No base station, any or a certain one, and one to three modems, of which one may be a certain one. */
export function randomClaim(name: string, random: Random): Claim {
  const bts = [[], [[0, 1, 2, 3]], [[random(4)]]][random(3)] ?? [];
  const modem = Array.from({ length: 1 + random(3) }, (_, index) =>
    index === 0 && random(2) ? [random(6)] : [0, 1, 2, 3, 4, 5],
  );
  return claimOf(name, { bts, modem });
}

export function randomDevice(random: Random): Pick<TroubleReport, 'class' | 'pool' | 'index'> & { device: string } {
  const name = random(3) === 0 ? 'bts' : 'modem';
  const pool = poolOf(name);
  const index = random(pool.entries.length);
  return { class: name, pool, index, device: pool.entries[index]?.data.device as string };
}

export function wholePool(name: string): Claim {
  return claimOf(name, { bts: [[0], [1], [2]], modem: [[0], [1], [2], [3], [4], [5]] });
}

export function devicesOf({ picks }: Lease): string[] {
  return Object.entries(picks).flatMap(([key, indices]) =>
    indices.map((index) => POOL[key]?.[index]?.device as string),
  );
}

export async function openStore({ stateDir, etcdUrl }: Place): Promise<StateStore> {
  const log: Logger = { err: console.error, log: () => undefined, dbg: () => undefined, child: () => log };
  const options = { stateDir, confDir: stateDir, log };
  const [store] = (etcdUrl === undefined ? filePlugin : etcdPlugin).stateStores ?? [];
  if (!store) throw new Error('the plugin has no store');
  return (await store.load()).default({ endpoints: [etcdUrl] } as never, options);
}
