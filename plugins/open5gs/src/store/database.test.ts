// The subscriber store on the real mongod of PATH.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import { afterAll, beforeAll, describe, expect, it } from '@jest/globals';
import { createLab } from '@cellrig/testkit';
import { Long, MongoClient } from 'mongodb';
import { openDatabase } from './database.js';

const hasMongod = spawnSync('sh', ['-c', 'command -v mongod']).status === 0;
const run_node = { run_addr: '127.0.0.1' };
/** Apart from other workers and checkouts. */
const ADDR = `127.77.${(process.pid >> 8) & 255}.${process.pid & 255}`;
const PROFILE = {
  imsi: '001010000000001',
  msisdn: '1001',
  ki: 'ab'.repeat(16),
  opc: 'cd'.repeat(16),
  downlink: 5e9,
  slices: [{ sst: 2, sd: '00002A', dnns: [{ name: 'factory', ipv4: '10.45.0.9', qos: { index: 7, uplink: 2e6 } }] }],
};

const lab = createLab();
afterAll(() => lab.dispose());

/** A test's context, whose hosts run their commands with more variables. Such a host counts as another machine. */
async function contextWith(env) {
  const { context, close } = await lab.openContext();
  const local = context.localHost;
  const spawn = (command) => local.spawn({ ...command, env: { ...command.env, ...env } });
  context.host = async () => Object.assign(Object.create(local), { spawn });
  return { context, close };
}

it('says how to get a mongod when there is none', async () => {
  lab.write({ 'bare/sh': '#!/bin/sh\nexec /bin/sh "$@"\n' });
  const { context, close } = await contextWith({ PATH: lab.path('bare') });
  await expect(openDatabase(context, { run_node }, ADDR)).rejects.toMatchObject({
    code: 'not-found',
    message: expect.stringMatching(/has no mongod\. Put mongod on PATH/),
  });
  expect(await close()).toEqual([]);
});

(hasMongod ? describe : describe.skip)('on the real mongod', () => {
  let owner, database, client;
  beforeAll(async () => {
    owner = await contextWith({});
    database = await openDatabase(owner.context, { run_node }, ADDR);
    client = await MongoClient.connect(database.uri, { promoteValues: false });
  });
  afterAll(async () => {
    await client?.close();
    await owner?.close();
  });
  const subscribers = () => client.db().collection('subscribers');
  const ownDatabases = async () =>
    (await client.db().admin().listDatabases()).databases
      .map(({ name }) => name)
      .filter((name) => name.startsWith('cellrig'));

  it('stores a subscriber in the types that Open5GS reads, through the relay to another host', async () => {
    await database.store.put([PROFILE]);
    const int = (value) => expect.objectContaining({ _bsontype: 'Int32', value });
    const stored = await subscribers().findOne({ imsi: PROFILE.imsi });
    expect(stored.security).toEqual({ k: PROFILE.ki, opc: PROFILE.opc, amf: '8000', sqn: Long.fromNumber(32) });
    expect(stored.ambr.downlink).toEqual({ value: int(5e6), unit: int(1) });
    expect(stored.slice).toEqual([
      {
        ...{ sst: int(2), sd: '00002a', default_indicator: true },
        session: [
          expect.objectContaining({
            name: 'factory',
            ue: { ipv4: '10.45.0.9' },
            qos: expect.objectContaining({ index: int(7) }),
            ambr: { uplink: { value: int(2e6), unit: int(0) }, downlink: { value: int(1e9), unit: int(0) } },
          }),
        ],
      },
    ]);
  });

  it('replaces a subscription and keeps the sequence number, and deletes', async () => {
    const imsi = '001010000000002';
    await database.store.put([{ ...PROFILE, imsi }]);
    await subscribers().updateOne({ imsi }, { $set: { 'security.sqn': Long.fromNumber(96) } });
    await database.store.put([{ ...PROFILE, imsi, ki: 'ef'.repeat(16) }]);
    const found = await subscribers().find({ imsi }).toArray();
    expect(found.map(({ security }) => [security.k, security.sqn.toNumber()])).toEqual([['ef'.repeat(16), 96]]);
    await database.store.delete(imsi);
    expect(await subscribers().findOne({ imsi })).toBeNull();
  });

  it("uses a database of its own on the lab's server, and drops only that", async () => {
    await database.store.put([PROFILE]);
    const guest = await lab.openContext();
    const named = await openDatabase(guest.context, { run_node, db_host: ADDR }, 'unused');
    await named.store.put([PROFILE]);
    expect(await ownDatabases()).toHaveLength(2);
    expect(await guest.close()).toEqual([]);
    expect(await ownDatabases()).toEqual([client.db().databaseName]);
  });

  it('names the server that refuses a login, without the password', async () => {
    const guest = await lab.openContext();
    const opening = openDatabase(guest.context, { run_node, db_uri: `mongodb://me:sesame@${ADDR}` }, 'unused');
    await expect(opening).rejects.toThrow(`cannot reach MongoDB at ${ADDR}: Authentication failed`);
    expect(await guest.close()).toEqual([]);
  });

  it('leaves no files when its test ends', async () => {
    const { dbPath } = (await client.db().admin().command({ getCmdLineOpts: 1 })).parsed.storage;
    expect(readdirSync(dbPath)).toContain('mongod.lock');
    await client.close();
    expect(await owner.close()).toEqual([]);
    owner = undefined;
    expect(existsSync(dbPath)).toBe(false);
  });
});
