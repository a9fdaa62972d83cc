// A test's latest results are also kept with the test, as one text. They lie far apart, and gathering them is slow.
import { sql, type RawBuilder } from 'kysely';
import type { Result } from '../model.js';
import { chunks, type Backend, type Session } from './tables.js';

/** How many results of a test are looked at. It bounds the work, however long the history is. */
export const WINDOW = 100;

/** Some results of one test, a list for each column. This is stored: a change to it, or to WINDOW, takes a migration. */
export type Rows = [
  starts: number[],
  runIds: number[],
  equipmentIds: number[],
  statuses: Result['status'][],
  attempts: number[],
  finals: number[],
  messages: (string | null)[],
  figures: (Result['figures'] | null)[],
];

const COLUMNS = ['start', 'run_id', 'equipment_id', 'status', 'attempt', 'final', 'failure_message', 'figures'];
const VALUES = [
  ...COLUMNS.slice(0, -2).map((column) => sql.ref(column)),
  sql`substr(failure_message, 1, 200)`,
  sql`json(nullif(figures, '{}'))`,
];

/** For a row of `tests`, the `Rows` that `clauses` select, as JSON. */
export function rowsOfTest(backend: Backend, clauses: RawBuilder<unknown>): RawBuilder<string> {
  const columns = sql.join(COLUMNS.map((column) => sql.ref(column)));
  const lists = sql.join(
    VALUES.map((value) => backend.jsonList(value)),
    sql` || ',' || `,
  );
  return sql`(select '[' || ${lists} || ']' from (select ${columns} from results where test_id = tests.id ${clauses}) as chosen)`;
}

/** Whoever changes a test's results does this in the same transaction. */
export async function renewWindows(session: Session, backend: Backend, testIds: readonly number[]): Promise<void> {
  const recent = rowsOfTest(backend, sql`order by start desc limit ${sql.lit(WINDOW)}`);
  for (const ids of chunks(testIds))
    await session.updateTable('tests').set({ recent }).where('id', 'in', ids).execute();
}
