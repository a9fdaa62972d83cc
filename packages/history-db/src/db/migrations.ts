import type { ColumnDefinitionBuilder, CreateTableBuilder } from 'kysely';
import type { Backend, Session } from './tables.js';
import { renewWindows } from './windows.js';

const required = (column: ColumnDefinitionBuilder): ColumnDefinitionBuilder => column.notNull();

/** A database's version is how many of these it has had. One that was released is never changed: add another. */
const MIGRATIONS: readonly ((session: Session, backend: Backend) => Promise<void>)[] = [
  async (session, { serial }) => {
    const { schema } = session;
    const keyed = (table: string): CreateTableBuilder<string, 'id' | 'key'> =>
      schema
        .createTable(table)
        .addColumn('id', serial, (column) => column.primaryKey())
        .addColumn('key', 'text', (column) => column.notNull().unique());
    const statements = [
      schema.createTable('meta').addColumn('version', 'integer', required).addColumn('revision', 'bigint', required),
      session.insertInto('meta').values({ version: 0, revision: 0 }),
      keyed('documents').addColumn('json', 'text', required),
      keyed('tests').addColumn('combination', 'text', required).addColumn('name', 'text', required),
      keyed('runs')
        .addColumn('trial', 'text', required)
        .addColumn('hostname', 'text', required)
        .addColumn('dir', 'text')
        .addColumn('refs_id', 'integer', required)
        .addColumn('start', 'bigint', required)
        .addColumn('latest', 'bigint', required),
      schema
        .createTable('results')
        .addColumn('test_id', 'integer', required)
        .addColumn('start', 'bigint', required)
        .addColumn('run_id', 'integer', required)
        .addColumn('attempt', 'integer', required)
        .addColumn('final', 'integer', required)
        .addColumn('status', 'text', required)
        .addColumn('seconds', 'double precision', required)
        .addColumn('equipment_id', 'integer', required)
        .addColumn('figures', 'text', required)
        .addColumn('failure_type', 'text')
        .addColumn('failure_message', 'text')
        .addColumn('kpis', 'text', required)
        .addPrimaryKeyConstraint('results_in_order', ['test_id', 'start', 'run_id', 'attempt']),
      schema.createIndex('results_by_status').on('results').columns(['test_id', 'status', 'start']),
    ];
    for (const statement of statements) await statement.execute();
  },
  async (session, backend) => {
    await session.schema
      .alterTable('tests')
      .addColumn('recent', 'text', (column) => column.notNull().defaultTo(''))
      .execute();
    const tests = await session.selectFrom('tests').select('id').execute();
    await renewWindows(
      session,
      backend,
      tests.map(({ id }) => id),
    );
  },
];

export const VERSION = MIGRATIONS.length;

/** 0 for an empty database. */
export async function versionOf(session: Session, backend: Backend): Promise<number> {
  if (!(await backend.hasTables(session))) return 0;
  const { version } = await session.selectFrom('meta').select('version').executeTakeFirstOrThrow();
  if (version <= VERSION) return version;
  throw new Error(`it has version ${version}, and this cellrig knows only ${VERSION}. Update cellrig`);
}

/**
 * The caller holds the lock. Kysely's own migrator has neither a lock nor a transaction on SQLite, where two runs that
 * start at once, or one that is killed, would leave half the tables.
 */
export async function migrate(session: Session, backend: Backend): Promise<void> {
  const version = await versionOf(session, backend);
  if (version === VERSION) return;
  for (const migration of MIGRATIONS.slice(version)) await migration(session, backend);
  await session.updateTable('meta').set({ version: VERSION }).execute();
}
