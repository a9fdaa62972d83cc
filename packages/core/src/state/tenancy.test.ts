import { expect, it } from '@jest/globals';
import { Demand } from './demand.js';
import { claim, queue, quiet } from './fixtures/claims.js';
import { LedgerStore } from './ledger-store.js';

it("rings for the others when it finds a dead run's equipment by itself", async () => {
  const { holds } = new Demand(claim('dead', ['a', 'b'])).decide('dead', []);
  let reservations = [{ id: 'dead', kind: 'run', name: 'dead', holds, wants: [] }];
  let announce;
  const rung = [];
  const standIn = {
    attend: async () => ({ end: async () => {} }),
    read: async () => reservations,
    update: async (change) => (reservations = change(reservations)),
    watch: (onChange) => ((announce = onChange), () => {}),
    bells: { listen: () => () => {}, ring: async (ids) => rung.push(...ids) },
    close: async () => {},
  };
  const store = new LedgerStore(standIn, quiet, {});
  const first = await queue(store, claim('first', ['a']));
  const second = { id: 'second', kind: 'run', name: 'second', holds: [], wants: new Demand(claim('', ['b'])).wants() };
  reservations = [...reservations.slice(1), second];
  announce();
  await first.lease;
  const rungByGrant = [...rung];
  await store.close();
  expect(rungByGrant).toContain('second');
});
