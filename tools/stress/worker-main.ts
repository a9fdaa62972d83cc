// One of the competing processes. It reserves, runs a program and releases, until it is killed.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { codeOf, type Claim, type Lease } from '@cellrig/core';
import { spawnGuarded } from '../../packages/runner/src/process/guarded.js';
import { devicesOf, openStore, randomClaim, type Place } from './pool.js';
import { seeded } from './random.js';
import { Witness } from './witness.js';

export interface Orders {
  readonly place: Place;
  readonly witnessDir: string;
  readonly seed: string;
}

const { place, witnessDir, seed } = JSON.parse(process.argv[2] ?? '') as Orders;
const random = seeded(seed);
const witness = new Witness(witnessDir);
const store = await openStore(place);
process.stdin.on('end', () => process.exit()).resume();

/** Resolves, once the program uses the devices, to a function that stops it. */
async function startProgram(lease: Lease): Promise<() => Promise<unknown>> {
  const { argv, cwd } = witness.program(devicesOf(lease));
  const { keepAliveFd = 'ignore' } = lease;
  const [command, ...args] = argv;
  // Most start as the runner's do, and die with us. The others outlive us by a moment, as one that is slow to die does.
  const child =
    random(3) > 0
      ? spawnGuarded({ argv, cwd }, { keepAliveFd: lease.keepAliveFd }).child
      : spawn(command, args, {
          cwd,
          detached: true,
          stdio: ['pipe', 'pipe', ...Array<'ignore'>(6).fill('ignore'), keepAliveFd],
        });
  if (child.stdout) await once(child.stdout, 'data');
  return () => {
    child.kill('SIGKILL');
    return once(child, 'exit');
  };
}

/** Undefined if what it asks for is offline. */
async function reserve(): Promise<Lease | undefined> {
  const claim = randomClaim(seed, random);
  let askedAt = witness.now();
  // The store asks for the claim anew before each further try, so the grant comes after the last such call.
  const refresh = (): Promise<Claim> => {
    askedAt = witness.now();
    return Promise.resolve(claim);
  };
  try {
    const lease = await store.reserve(claim, { priority: random(8) === 0 ? 1 : 0, refresh });
    witness.sawGrant(devicesOf(lease), askedAt);
    return lease;
  } catch (error) {
    if (codeOf(error) !== 'offline') throw error;
    return undefined;
  }
}

for (;;) {
  const lease = await reserve();
  if (!lease) {
    console.log('refused');
    continue;
  }
  lease.lost.addEventListener('abort', () => {
    throw lease.lost.reason;
  });
  console.log('reserved');
  const stop = await startProgram(lease);
  witness.sawMsisdn(await store.next('msisdn'));
  await sleep(random(20));
  await stop();
  await lease.release();
  console.log('released');
}
