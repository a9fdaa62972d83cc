import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { afterAll, afterEach, beforeAll, expect, it } from '@jest/globals';
import { claim, KI, queue, quiet, take, until } from '../../../packages/core/src/state/fixtures/claims.js';
import { stateStoreContract } from '../../../packages/core/src/state/fixtures/contract.js';
import { killOwners, startOwner } from '../../../packages/core/src/state/fixtures/owner.js';
import { etcdValues, startEtcd } from '../../../tools/stress/etcd-server.js';
import { EtcdLedger } from './etcd-ledger.js';
import openEtcdStore from './open.js';
import { encode, rangeOf } from './protocol.js';

let etcd;
beforeAll(async () => {
  etcd = await startEtcd();
});
afterAll(() => etcd.stop());

let pools = 0;
const opened = [];
function newPool(overrides = {}) {
  const settings = { endpoints: [etcd.url], prefix: `/pool${++pools}`, lease_ttl: 5, ...overrides };
  const open = () => {
    opened.push(openEtcdStore(settings, { confDir: '/', log: quiet }));
    return opened.at(-1);
  };
  return { ...settings, open, orders: { module: '@cellrig/state-etcd', settings }, longSilenceMs: 6500 };
}
afterEach(async () => {
  await killOwners();
  await Promise.all(opened.splice(0).map((store) => store.close()));
});

const ask = async (method, request) =>
  (await fetch(`${etcd.url}/v3/${method}`, { method: 'POST', body: JSON.stringify(request) })).json();

stateStoreContract(newPool);

it('stores a version and no secret', async () => {
  const pool = newPool();
  await take(pool.open(), claim('x', ['a']));
  await queue(pool.open(), claim('y', ['a']));
  const values = await etcdValues(etcd.url, `${pool.prefix}/`);
  expect(values.map((value) => JSON.parse(value).version)).toEqual([1, 1]);
  expect(values.join()).not.toContain(KI);
});

it('needs one write for each run that joins the queue, however many come at once', async () => {
  const transactions = async () => {
    const metrics = await (await fetch(`${etcd.url}/metrics`)).text();
    return Number(/^grpc_server_started_total\{grpc_method="Txn".* (\d+)$/m.exec(metrics)[1]);
  };
  const pool = newPool({ lease_ttl: 30 });
  await take(pool.open(), claim('x', ['a']));
  const before = await transactions();
  await Promise.all(Array.from({ length: 5 }, () => queue(pool.open(), claim('y', ['a']))));
  expect((await transactions()) - before).toBe(5);
});

it('rings for a waiter although another that is rung for with it has just ended', async () => {
  const { endpoints, prefix } = newPool();
  const options = { connection: { endpoints, tls: {} }, prefix: `${prefix}/`, ttlSeconds: 30 };
  const ledger = new EtcdLedger(options);
  opened.push(ledger);
  const [gone, stays] = [await ledger.attend('gone'), await ledger.attend('stays')];
  await ledger.update(() => ['gone', 'stays'].map((id) => ({ id, kind: 'run', name: id, holds: [], wants: [] })));
  await gone.end();
  await ledger.bells.ring(['gone', 'stays']);
  await until(async () => (await ask('kv/range', rangeOf(`${prefix}/bells/`))).count);
  expect((await ask('kv/range', rangeOf(`${prefix}/bells/`))).kvs).toMatchObject([
    { lease: ledger.bells.leaseOf('stays') },
  ]);
  await stays.end();
});

it('keeps pools apart whose prefixes begin alike', async () => {
  await take(newPool({ prefix: '/lab' }).open(), claim('x', ['a']));
  expect(await newPool({ prefix: '/lab2' }).open().list()).toEqual([]);
  expect(await newPool({ prefix: '/lab/' }).open().list()).toHaveLength(1);
});

it.each([
  ['reservations/1', '{"ver', /reservations\/1 is damaged: it is not JSON/],
  ['reservations/1', '{"version":1}', /is damaged: it is no reservation/],
  ['reservations/1', '{"version":2}', /reads version 1 of the format, not 2/],
  ['counters/lac', 'many', /counters\/lac is damaged: it is not a number/],
])('keeps and explains %s holding %s', async (key, value, message) => {
  const pool = newPool();
  await ask('kv/put', { key: encode(`${pool.prefix}/${key}`), value: encode(value) });
  const store = pool.open();
  await expect(store.next('lac').then(() => store.reserve(claim('x', ['a'])))).rejects.toThrow(message);
  expect(await etcdValues(etcd.url, `${pool.prefix}/${key}`)).toEqual([value]);
});

it('tells a run whose keeper was killed to stop', async () => {
  const holder = startOwner({ ...newPool().orders, claim: claim('x', ['a']) });
  await holder.says('holding');
  const parentOf = (pid) => {
    try {
      return Number(/^PPid:\s*(\d+)/m.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1]);
    } catch {
      return undefined;
    }
  };
  const children = readdirSync('/proc').filter((pid) => parentOf(pid) === holder.pid);
  expect(children).toHaveLength(1);
  process.kill(Number(children[0]), 'SIGKILL');
  await holder.says('lost');
  await holder.release();
});

it('tells a run to stop whose lease somebody has revoked in etcd', async () => {
  const pool = newPool();
  const { lost } = await take(pool.open(), claim('x', ['a']));
  const aborted = once(lost, 'abort');
  const { kvs } = await ask('kv/range', rangeOf(`${pool.prefix}/`));
  await ask('lease/revoke', { ID: kvs[0].lease });
  await aborted;
  expect(lost.reason.code).toBe('lease-lost');
});

it('turns to the next member, and names each when there is none', async () => {
  const nobody = `${etcd.url.replace(/:\d+$/, '')}:1`;
  expect(
    await newPool({ endpoints: [nobody, etcd.url] })
      .open()
      .next('lac'),
  ).toBe('2');
  await expect(
    newPool({ endpoints: [nobody] })
      .open()
      .reserve(claim('x', ['a'])),
  ).rejects.toMatchObject({
    code: 'state',
    message: expect.stringMatching(`^cannot reach etcd.*\n  ${nobody}: connect ECONNREFUSED`),
  });
});
