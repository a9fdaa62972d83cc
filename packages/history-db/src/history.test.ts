import { chmodSync, existsSync, mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, describe, expect, it } from '@jest/globals';
import Database from 'libsql';
import { analyse } from './analysis/analyse.js';
import { hasPostgres, PostgresServer } from './fixtures/postgres-server.js';
import { SeededLab } from './fixtures/seeded-lab.js';
import { resultOf, runOf, sketch } from './fixtures/sketch.js';
import { timelinesOf } from './fixtures/timelines.js';
import { History } from './history.js';

const dir = mkdtempSync(join(tmpdir(), 'cellrig-history-'));
const opened = [];
const open = (place, options) => opened[opened.push(new History(place, options)) - 1];
let server;
let files = 0;

beforeAll(async () => {
  if (hasPostgres) server = await PostgresServer.start();
});
afterEach(() => Promise.all(opened.splice(0).map((history) => history.close())));
afterAll(async () => {
  await server?.dispose();
  rmSync(dir, { recursive: true });
});

const BACKENDS = {
  SQLite: {
    newPlace: () => ({ file: join(dir, `${++files}.db`) }),
    query(place, statement) {
      const database = new Database(place.file);
      return statement.startsWith('select') ? database.prepare(statement).all() : database.exec(statement);
    },
  },
  PostgreSQL: {
    newPlace: async () => ({ postgres: await server.newDatabase() }),
    query: (place, statement) => server.execute(place.postgres.database, statement),
  },
};
const one = (night, result = {}) => ({ run: runOf(night), results: [resultOf(night, result)] });

for (const [name, { newPlace, query }] of Object.entries(BACKENDS)) {
  (name === 'SQLite' || hasPostgres ? describe : describe.skip)(name, () => {
    it('gives back what the analysis needs, in whatever order and however often it was recorded', async () => {
      const recordings = [...new SeededLab({ seed: 1, combinations: 3, retries: 1 }).recordings()];
      const history = open(await newPlace());
      await history.record(recordings.slice(40).reverse());
      await history.record([...recordings.slice(0, 60), ...recordings.slice(50, 70)]);
      const [stored, direct] = [await history.timelines(), timelinesOf(recordings)];
      const essence = ({ combination, test, results }) =>
        JSON.stringify([
          combination,
          test,
          results.map((r) => [r.run.key, r.start, r.status, r.attempt, r.final, r.devices, r.figures, r.cause]),
        ]);
      expect(stored.map(essence)).toEqual(direct.map(essence));
      expect(analyse(stored)).toEqual(analyse(direct));
    });

    it('keeps text as it is, and KPIs and equipment whole', async () => {
      const place = await newPlace();
      const text = `'); drop table runs; -- "\\ \u{1F4F6} ${'long'.repeat(2000)}`;
      const kpis = { [text]: { list: [5, 1, 3], word: 'tcp', ok: true, nested: [{ n: 1e-7 }] } };
      const equipment = [
        { class: 'arfcn', label: '512' },
        { class: 'modem', label: text, type: 'ofono' },
      ];
      const failure = { type: 'Error', message: 'a\0b\nsecond line' };
      await open(place).record([one(0, { test: text, kpis, equipment, failure })]);
      expect((await open(place).timeline({ combination: 'sms', test: text })).results).toMatchObject([
        {
          cause: 'a\uFFFDb',
          devices: [`modem ${text}`],
          figures: { [`${text}.list`]: 3, [`${text}.nested.0.n`]: 1e-7 },
        },
      ]);
      expect(await query(place, 'select kpis, json from results join documents on id = equipment_id')).toEqual([
        { kpis: JSON.stringify(kpis), json: JSON.stringify(equipment) },
      ]);
    });

    it('lets a late failure overturn a pass, whichever is recorded first', async () => {
      const history = open(await newPlace());
      const late = { failure: { type: 'Error', message: 'late' } };
      for (const batch of [[one(0)], [one(0, late), one(1, late)], [one(1)], [one(2, late), one(2)]])
        await history.record(batch);
      const [{ results }] = await history.timelines();
      expect(results.map(({ status, cause }) => `${status} ${cause}`)).toEqual(Array(3).fill('failed late'));
    });

    it('finds a last pass before the results that it looks at, and drops a test that no longer runs', async () => {
      const history = open(await newPlace());
      await history.record([one(0, { test: 'retired.py' }), ...sketch({ t: `aaa${'A'.repeat(150)}` })]);
      expect(analyse(await history.timelines())).toMatchObject({
        findings: [{ kind: 'regression', lastPass: { trial: 'nightly-2' }, changes: [{ from: 'msc2', to: 'msc3' }] }],
      });
      expect(await history.timelines()).toHaveLength(1);
    });

    it('prunes old results with all that only they needed', async () => {
      const place = await newPlace();
      const history = open(place);
      await history.record([
        one(0, { test: 'old.py', equipment: [{ class: 'bts', label: 'x' }] }),
        one(1),
        one(2),
        one(3),
      ]);
      const cutoff = runOf(2).start;
      expect([await history.countBefore(cutoff), (await history.runsBefore(cutoff)).length]).toEqual([2, 2]);
      await history.prune(cutoff);
      const rows = async (table) => (await query(place, `select * from ${table}`)).length;
      expect(await Promise.all(['results', 'runs', 'tests', 'documents'].map(rows))).toEqual([2, 2, 1, 3]);
      expect((await history.timelines())[0].results.map(({ run }) => run.refs['osmo-msc'])).toEqual(['msc2', 'msc3']);
    });

    it('creates nothing for a reader, and lets none write', async () => {
      const place = await newPlace();
      const reader = open(place, { readOnly: true });
      expect([await reader.timelines(), await reader.revision()]).toEqual([[], 0]);
      await expect(reader.record([one(0)])).rejects.toThrow('opened for reading');
      expect(
        place.file
          ? existsSync(place.file)
          : (await query(place, "select from pg_tables where tablename = 'meta'")).length > 0,
      ).toBe(false);
      await open(place).record([one(0)]);
      expect([(await reader.timelines()).length, await reader.revision()]).toEqual([1, 1]);
    });

    it('opens a database of version 1 whole, unless it may only read', async () => {
      const place = await newPlace();
      await open(place).record([...new SeededLab({ seed: 1, combinations: 1, nights: 120 }).recordings()]);
      const before = await open(place).timelines();
      await query(place, 'alter table tests drop column recent; update meta set version = 1');
      await expect(open(place, { readOnly: true }).timelines()).rejects.toThrow(
        '"cellrig history" brings it up to date',
      );
      expect(await open(place).timelines()).toEqual(before);
    });

    it("leaves a newer cellrig's database alone", async () => {
      const place = await newPlace();
      await open(place).record([one(0)]);
      await query(place, 'update meta set version = 99');
      await expect(open(place).record([one(1)])).rejects.toThrow(
        /cannot write the history .*version 99.*Update cellrig/,
      );
      await expect(open(place).timelines()).rejects.toThrow('version 99');
      expect(await query(place, 'select * from results')).toHaveLength(1);
    });
  });
}

it('opens a new SQLite file to the users of its directory', async () => {
  const shared = mkdtempSync(join(dir, 'shared'));
  chmodSync(shared, 0o2770);
  await open({ file: join(shared, 'h.db'), shared: true }).record([one(0)]);
  expect(statSync(join(shared, 'h.db')).mode & 0o7777).toBe(0o660);
});

it('names a file that is no database', async () => {
  const file = join(dir, 'text');
  writeFileSync(file, 'words '.repeat(100));
  await expect(open({ file }).record([one(0)])).rejects.toThrow(
    `cannot write the history in ${file}: file is not a database`,
  );
});

(hasPostgres ? describe : describe.skip)('a PostgreSQL server', () => {
  it('serves several main units that all begin at once', async () => {
    const place = await BACKENDS.PostgreSQL.newPlace();
    await Promise.all([0, 1, 2, 3].map((night) => open(place).record([one(night)])));
    expect((await open(place).timelines()).map(({ results }) => results.length)).toEqual([4]);
  });

  it('is reached over TLS with a password from a file, and only if its certificate is the right one', async () => {
    const { password, ...postgres } = await server.newDatabase();
    const [password_file, other] = [join(dir, 'password'), join(dir, 'other.crt')];
    writeFileSync(password_file, `${password}\n`);
    writeFileSync(other, (await import('node:tls')).rootCertificates[0]);
    await open({ postgres: { ...postgres, password_file, ca_file: server.certificate } }).record([one(0)]);
    await expect(open({ postgres: { ...postgres, password, ca_file: other } }).timelines()).rejects.toThrow(
      'certificate',
    );
    await expect(open({ postgres: { ...postgres, password: 'wrong' } }).timelines()).rejects.toThrow(
      'authentication failed',
    );
  });

  it('can be used again when it is back', async () => {
    const history = open(await BACKENDS.PostgreSQL.newPlace());
    await history.record([one(0)]);
    await server.halt();
    await expect(history.record([one(1)])).rejects.toThrow('cannot write the history on 127.0.0.1');
    await server.resume();
    await history.record([one(1)]);
    expect((await history.timelines())[0].results).toHaveLength(2);
  });
});
