import { runNode } from '@cellrig/core';
import { sql, type Selectable } from 'kysely';
import type { Refs, Result, ResultRecord, Run, TestName, Timeline } from '../model.js';
import { chunks, type Backend, type Session, type Tables } from './tables.js';
import { rowsOfTest, type Rows } from './windows.js';
import { testKey } from './write.js';

const DAY = 86_400_000;
/** A test that has not run for this long, while others have, is no longer the lab's. */
const RETIRED_AFTER = 30 * DAY;

type TestRow = Selectable<Tables['tests']>;

const NO_FIGURES = {};

export async function currentTests(session: Session): Promise<TestRow[]> {
  const latest = sql<number | null>`(select max(start) from results where test_id = tests.id)`;
  const tests = await session.selectFrom('tests').selectAll().select(latest.as('latest')).execute();
  // Counted from the newest result, so that an imported history shows, but not from that of a clock that runs ahead.
  const newest = tests.reduce((time, test) => Math.max(time, test.latest ?? 0), 0);
  const since = Math.min(newest, Date.now()) - RETIRED_AFTER;
  return tests.filter((test) => test.latest !== null && test.latest >= since);
}

export function testsNamed(session: Session, name: TestName): Promise<TestRow[]> {
  return session.selectFrom('tests').selectAll().where('key', '=', testKey(name)).execute();
}

export async function timelinesOf(session: Session, backend: Backend, tests: readonly TestRow[]): Promise<Timeline[]> {
  const windows = new Map(tests.map(({ id, recent }) => [id, JSON.parse(recent) as Rows]));
  const withoutPass = [...windows].flatMap(([id, [, , , statuses]]) => (statuses.includes('passed') ? [] : id));
  const lastPass = sql`(select max(start) from results where test_id = tests.id and status = 'passed')`;
  const json = rowsOfTest(
    backend,
    sql`and start >= ${lastPass} and final = 1 and status <> 'skipped' order by start limit 2`,
  );
  const found = await byIds(withoutPass, (some) =>
    session
      .selectFrom('tests')
      .select(['id', json.as('json')])
      .where('id', 'in', some)
      .execute(),
  );
  const earlier = new Map(found.map(({ id, json }) => [id, JSON.parse(json) as Rows]));

  const resultsOf = await decoder(session, [...windows.values(), ...earlier.values()]);
  return tests
    .map(({ id, combination, name }) => ({
      id,
      combination,
      test: name,
      results: resultsOf(windows.get(id)),
      earlier: resultsOf(earlier.get(id)),
    }))
    .sort((a, b) => compare(a.combination, b.combination) || compare(a.test, b.test));
}

/** Looks up what the rows refer to. */
async function decoder(session: Session, lists: readonly Rows[]): Promise<(rows?: Rows) => Result[]> {
  const [runIds, equipmentIds] = [new Set<number>(), new Set<number>()];
  for (const [, ofRuns, ofEquipment] of lists) {
    ofRuns.forEach((id) => runIds.add(id));
    ofEquipment.forEach((id) => equipmentIds.add(id));
  }
  const runs = await runsOf(
    session,
    await byIds([...runIds], (ids) => session.selectFrom('runs').selectAll().where('id', 'in', ids).execute()),
  );
  const devices = await documents(session, equipmentIds, (json) => devicesOf(json as ResultRecord['equipment']));

  return (rows) => {
    if (!rows) return [];
    const [starts, ofRuns, ofEquipment, statuses, attempts, finals, messages, figures] = rows;
    const results = starts.map((start, at) => ({
      start,
      run: runs.get(ofRuns[at] ?? NaN) as Run,
      devices: devices.get(ofEquipment[at] ?? NaN) ?? [],
      status: statuses[at] as Result['status'],
      attempt: attempts[at] ?? NaN,
      final: finals[at] === 1,
      cause: messages[at]?.split('\n', 1)[0],
      figures: figures[at] ?? NO_FIGURES,
    }));
    // By run first, since a test's own start may be on a faster clock.
    return results.sort((a, b) => a.run.start - b.run.start || a.start - b.start || a.attempt - b.attempt);
  };
}

/** By id. */
export async function runsOf(session: Session, rows: readonly Selectable<Tables['runs']>[]): Promise<Map<number, Run>> {
  const refs = await documents(session, new Set(rows.map(({ refs_id }) => refs_id)), (json) => json as Refs);
  return new Map(
    rows.map(({ id, key, trial, hostname, dir, start, refs_id }) => {
      const round = `${Math.floor(start / DAY)} ${refs_id} ${trial}`;
      return [id, { key, trial, hostname, dir: dir ?? undefined, start, refs: refs.get(refs_id) ?? {}, round }];
    }),
  );
}

async function documents<T>(session: Session, ids: Set<number>, read: (json: unknown) => T): Promise<Map<number, T>> {
  const found = await byIds([...ids], (some) =>
    session.selectFrom('documents').select(['id', 'json']).where('id', 'in', some).execute(),
  );
  return new Map(found.map(({ id, json }) => [id, read(JSON.parse(json))]));
}

async function byIds<T>(ids: readonly number[], query: (some: number[]) => Promise<T[]>): Promise<T[]> {
  const found: T[] = [];
  for (const some of chunks(ids)) found.push(...(await query(some)));
  return found;
}

export function devicesOf(equipment: ResultRecord['equipment']): string[] {
  const devices = equipment.filter((entry) => entry.type !== undefined || entry.class === runNode.name);
  // As keys they are unique, and interned, which makes the analysis's millions of comparisons cheap.
  return Object.keys(Object.fromEntries(devices.map((entry) => [`${entry.class} ${entry.label}`, true]))).sort();
}

const compare = (a: string, b: string): number => Number(a > b) - Number(a < b);
