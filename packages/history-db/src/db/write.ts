import { createHash } from 'node:crypto';
import { sql, type Insertable } from 'kysely';
import { groupBy } from '../analysis/results.js';
import { figuresOf } from '../figures.js';
import type { Recording, ResultRecord, RunRecord, TestName } from '../model.js';
import { chunks, type Backend, type Session, type Tables } from './tables.js';
import { renewWindows } from './windows.js';

type ResultRow = Insertable<Tables['results']>;

const digest = (text: string): string => createHash('sha256').update(text).digest('base64url');

/** PostgreSQL refuses a text with NUL. */
const storable = (text: string): string => text.replaceAll('\0', '\uFFFD');

const identityOf = ({ combination, test }: TestName): string => JSON.stringify([combination, test]);
export const testKey = (name: TestName): string => digest(identityOf(name));

/** Recording something twice, or in another order, changes nothing. The caller holds the lock. */
export async function write(session: Session, backend: Backend, recordings: readonly Recording[]): Promise<void> {
  const results = recordings.flatMap((recording) => recording.results);
  const testId = await intern(session, 'tests', results, identityOf, ({ combination, test }) => ({
    combination: storable(combination),
    name: storable(test),
  }));
  const documentId = await intern<object>(
    session,
    'documents',
    [...recordings.map(({ run }) => run.refs), ...results.map(({ equipment }) => equipment)],
    (document) => JSON.stringify(document),
    (document) => ({ json: JSON.stringify(document) }),
  );

  const rows = new Map<string, ResultRow>();
  for (const parts of groupBy(recordings, ({ run }) => run.key).values()) {
    const run = { ...parts[0].run, dir: parts.findLast((part) => part.run.dir !== undefined)?.run.dir };
    const results = parts.flatMap((part) => part.results);
    const latest = results.reduce((time, { start }) => Math.max(time, start), run.start);
    const run_id = await writeRun(session, run, documentId(run.refs), Math.round(latest));
    for (const result of results) {
      const row = rowOf(result, run_id, testId(result), documentId(result.equipment));
      const key = `${row.test_id} ${row.start} ${run_id} ${row.attempt}`;
      if (!rows.has(key) || row.status === 'failed') rows.set(key, row);
    }
  }
  for (const chunk of chunks([...rows.values()])) await writeResults(session, chunk);
  await renewWindows(session, backend, [...new Set([...rows.values()].map(({ test_id }) => test_id))]);
}

/** Adds a row for each item whose `identity` the table lacks, and returns a look-up of the items' ids. */
async function intern<Item>(
  session: Session,
  table: 'tests' | 'documents',
  items: readonly Item[],
  identity: (item: Item) => string,
  columnsOf: (item: Item) => Omit<Insertable<Tables['tests']>, 'key'> | Omit<Insertable<Tables['documents']>, 'key'>,
): Promise<(item: Item) => number> {
  const ids = new Map<string, number>();
  for (const chunk of chunks([...new Map(items.map((item) => [identity(item), item]))])) {
    const byKey = new Map(chunk.map(([text, item]) => [digest(text), { text, item }]));
    const known = await session
      .selectFrom(table)
      .select(['id', 'key'])
      .where('key', 'in', [...byKey.keys()])
      .execute();
    const knownKeys = new Set(known.map(({ key }) => key));
    const rows = [...byKey].flatMap(([key, { item }]) => (knownKeys.has(key) ? [] : { key, ...columnsOf(item) }));
    const added =
      rows.length > 0 ? await session.insertInto(table).values(rows).returning(['id', 'key']).execute() : [];
    for (const { id, key } of [...known, ...added]) ids.set(byKey.get(key)?.text ?? '', id);
  }
  return (item) => ids.get(identity(item)) ?? NaN;
}

async function writeRun(session: Session, run: RunRecord, refs_id: number, latest: number): Promise<number> {
  const { key, dir = null } = run;
  const { id } = await session
    .insertInto('runs')
    .values({
      key,
      trial: storable(run.trial),
      hostname: storable(run.hostname),
      dir,
      refs_id,
      start: Math.round(run.start),
      latest,
    })
    .onConflict((conflict) =>
      conflict.column('key').doUpdateSet({
        latest: sql`case when excluded.latest > runs.latest then excluded.latest else runs.latest end`,
        dir: sql`coalesce(excluded.dir, runs.dir)`,
      }),
    )
    .returning('id')
    .executeTakeFirstOrThrow();
  return id;
}

function rowOf(result: ResultRecord, run_id: number, test_id: number, equipment_id: number): ResultRow {
  const { start, attempt, final, status, seconds, failure, kpis } = result;
  return {
    run_id,
    test_id,
    equipment_id,
    start: Math.round(start),
    attempt,
    final: Number(final),
    status,
    seconds,
    failure_type: failure ? storable(failure.type) : null,
    failure_message: failure ? storable(failure.message) : null,
    figures: JSON.stringify(figuresOf(kpis)),
    kpis: JSON.stringify(kpis),
  };
}

/** A result that is known already changes only to a failure, as it does when a driver's error comes after its test. */
async function writeResults(session: Session, rows: readonly ResultRow[]): Promise<void> {
  await session
    .insertInto('results')
    .values(rows)
    .onConflict((conflict) =>
      conflict
        .columns(['test_id', 'start', 'run_id', 'attempt'])
        .doUpdateSet({
          status: 'failed',
          failure_type: sql`excluded.failure_type`,
          failure_message: sql`excluded.failure_message`,
        })
        .where('excluded.status', '=', 'failed'),
    )
    .execute();
}
