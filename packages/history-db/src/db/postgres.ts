import { readFileSync } from 'node:fs';
import { Kysely, PostgresDialect, sql } from 'kysely';
import pg from 'pg';
import type { PostgresSettings } from '../settings.js';
import type { Backend, Tables } from './tables.js';

const CONNECT_MILLISECONDS = 5_000;
const STATEMENT_MILLISECONDS = 30_000;
const IDLE_MILLISECONDS = 600_000;
/** Any number that all writers agree on. */
const LOCK = 0x63656c6c;

export function openPostgres(settings: PostgresSettings, readOnly: boolean): Backend {
  const { host, port = 5432, database = 'cellrig', user, password, password_file, ca_file } = settings;
  // Times and counts are bigints there, and well within a number here.
  const types = new pg.TypeOverrides();
  types.setTypeParser(pg.types.builtins.INT8, Number);
  const pool = new pg.Pool({
    host,
    port,
    database,
    user,
    password: password_file === undefined ? password : readFileSync(password_file, 'utf8').replace(/\r?\n$/, ''),
    ssl: ca_file === undefined ? false : { ca: readFileSync(ca_file, 'utf8') },
    types,
    max: 2,
    // A run's last result would else wait for a new login.
    idleTimeoutMillis: IDLE_MILLISECONDS,
    keepAlive: true,
    keepAliveInitialDelayMillis: STATEMENT_MILLISECONDS,
    application_name: 'cellrig',
    options: readOnly ? '-c default_transaction_read_only=on' : undefined,
    connectionTimeoutMillis: CONNECT_MILLISECONDS,
    statement_timeout: STATEMENT_MILLISECONDS,
    // For a server that has gone silent, and for a main unit that has while it held the lock.
    query_timeout: STATEMENT_MILLISECONDS + CONNECT_MILLISECONDS,
    idle_in_transaction_session_timeout: STATEMENT_MILLISECONDS,
  });
  // A broken connection fails the query that uses it, and must not end the process too.
  const ignore = (): void => undefined;
  pool.on('error', ignore).on('connect', (client) => client.on('error', ignore));
  return {
    db: new Kysely<Tables>({ dialect: new PostgresDialect({ pool }) }),
    serial: 'serial',
    lock: async (session) => {
      await sql`select pg_advisory_xact_lock(${sql.lit(LOCK)})`.execute(session);
    },
    hasTables: async (session) =>
      (await sql`select 1 where to_regclass('meta') is not null`.execute(session)).rows.length > 0,
    jsonList: (value) => sql`coalesce(json_agg(${value})::text, '[]')`,
  };
}
