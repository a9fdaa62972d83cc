import { expect, it } from '@jest/globals';
import fc from 'fast-check';
import { Demand } from './demand.js';
import { claim } from './fixtures/claims.js';
import { joinedBy } from './queue.js';
import { dueIn, wakeNewlyDue } from './wake.js';

const POOL = [...'abcde'].map((label) => ({ label, path: `/${label}` }));

/** The queue without any storage. */
class Lab {
  reservations = [];
  #demands = new Map();

  constructor(pool = POOL) {
    this.pool = pool;
  }

  arrive(id, requests) {
    const demand = new Demand(claim(id, requests, this.pool));
    this.#demands.set(id, demand);
    this.reservations.push({ id, name: id, kind: 'run', holds: [], wants: demand.wants() });
    this.#serve();
    return this.holdings(id);
  }

  leave(id) {
    this.reservations = this.reservations.filter((reservation) => reservation.id !== id);
    this.#serve();
  }

  holdings(id) {
    const { holds } = this.reservations.find((reservation) => reservation.id === id);
    return holds.map(({ label }) => label).join('');
  }

  #serve() {
    for (const reservation of this.reservations.filter(({ wants }) => wants.length > 0)) {
      const { holds } = this.#demands.get(reservation.id).decide(reservation.id, this.reservations);
      if (holds) Object.assign(reservation, { holds, wants: [] });
    }
  }
}

it('keeps some entry for a waiter that would take any, but no particular one', () => {
  const lab = new Lab();
  lab.arrive('holder', ['a']);
  expect(lab.arrive('waiter', ['a', 'bcd'])).toBe('');
  expect(lab.arrive('first', ['b'])).toBe('b');
  expect(lab.arrive('second', ['c'])).toBe('c');
  expect(lab.arrive('third', ['d'])).toBe('');
  lab.leave('holder');
  expect(lab.holdings('waiter')).toBe('ad');
});

it('does not let a later run take, by another description, what a waiter needs', () => {
  const lab = new Lab([...POOL, { label: 'B', path: '/b' }]);
  lab.arrive('holder', ['a']);
  lab.arrive('waiter', ['a', 'b']);
  expect(lab.arrive('later', ['B'])).toBe('');
  expect(lab.arrive('flexible', ['Bc'])).toBe('c');
});

it('passes a waiter by on another entry when its first choice is a description of what the waiter needs', () => {
  const lab = new Lab([{ label: 'B', path: '/b' }, ...POOL]);
  lab.arrive('holder', ['a']);
  lab.arrive('waiter', ['a', 'b']);
  expect(lab.arrive('flexible', ['Bc'])).toBe('c');
});

it('lets one run have two descriptions of a device, as its plan says', () => {
  expect(new Lab([...POOL, { label: 'B', path: '/b' }]).arrive('x', ['b', 'B'])).toBe('bB');
});

it('serves a waiter at the latest when all who came before it have left, whoever comes after', () => {
  const request = fc.subarray([...'abcde'], { minLength: 1 }).map((labels) => labels.join(''));
  const requests = fc
    .array(request, { minLength: 1, maxLength: 3 })
    .filter((list) => new Lab().arrive('alone', list) !== '');
  const property = fc.property(fc.array(requests, { minLength: 2, maxLength: 12 }), fc.nat(), (arrivals, lead) => {
    const lab = new Lab();
    let arrived = 0;
    for (let oldest = 0; oldest < arrivals.length; oldest++) {
      for (; arrived < Math.min(arrivals.length, oldest + 2 + (lead % 6)); arrived++) {
        lab.arrive(`run${arrived}`, arrivals[arrived]);
      }
      const held = lab.reservations.flatMap(({ holds }) => holds.map(({ label }) => label));
      expect(new Set(held).size).toBe(held.length);
      expect(lab.holdings(`run${oldest}`)).toHaveLength(arrivals[oldest].length);
      lab.leave(`run${oldest}`);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 400 });
});

it('rings after a grant for those whose turn it has brought, and not again for others', async () => {
  const waiter = (id, requests) => ({ id, holds: [], wants: new Demand(claim(id, requests, POOL)).wants() });
  const holder = (id, labels) => ({ id, ...new Demand(claim(id, labels, POOL)).decide(id, []), wants: [] });
  const rest = [holder('x', ['c']), waiter('blocked', ['a', 'c']), waiter('late', ['b']), waiter('apart', ['d'])];
  const rung = [];
  const bells = { ring: async (ids) => rung.push(...ids) };
  await wakeNewlyDue({ bells }, [waiter('any', ['ab']), ...rest], [holder('any', ['a']), ...rest]);
  expect(rung).toEqual(['late']);
});

it('rings for exactly the waiters that can proceed', () => {
  const some = fc.subarray([...'abcde'], { minLength: 1 }).map((labels) => labels.join(''));
  const waiter = fc.record({ requests: fc.array(some, { minLength: 1, maxLength: 3 }), priority: fc.nat(1) });
  const ringsRight = (held, waiters) => {
    const { holds } = new Demand(claim('holder', held, POOL)).decide('holder', []);
    let reservations = [{ id: 'holder', name: 'holder', kind: 'run', holds, wants: [] }];
    const demands = new Map();
    for (const [number, { requests, priority }] of waiters.entries()) {
      const [id, demand] = [`w${number}`, new Demand(claim('waiter', requests, POOL))];
      if (!demand.decide(id, []).picks) continue;
      demands.set(id, demand);
      reservations = joinedBy({ id, name: id, kind: 'run', priority, holds: [], wants: demand.wants() }, reservations);
    }
    const able = [...demands].filter(([id, demand]) => demand.decide(id, reservations).picks).map(([id]) => id);
    expect(dueIn(reservations).toSorted()).toEqual(able);
  };
  fc.assert(fc.property(fc.subarray([...'abcde']), fc.array(waiter, { maxLength: 8 }), ringsRight), {
    seed: 16,
    numRuns: 300,
  });
});
