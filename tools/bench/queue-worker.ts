// One of the runs in the queue. It prints a line for each reservation, and gives the equipment back at once.
import { claimOf, openStore, randomClaim, type Place } from '../stress/pool.js';
import { seeded } from '../stress/random.js';

export interface QueueOrders {
  readonly place: Place;
  /** With one it asks for random mixes of the pool, and else always for the same device. */
  readonly seed?: string;
}

const { place, seed } = JSON.parse(process.argv[2] ?? '') as QueueOrders;
const random = seed === undefined ? undefined : seeded(seed);
const store = await openStore(place);
process.stdin.on('end', () => process.exit()).resume();
for (;;) {
  const lease = await store.reserve(random ? randomClaim('mix', random) : claimOf('one', { modem: [[0]] }));
  console.log();
  await lease.release();
}
