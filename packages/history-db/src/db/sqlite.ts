import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { codeOf } from '@cellrig/core';
import {
  Kysely,
  sql,
  SqliteDialect,
  SqliteDriver,
  type Driver,
  type SqliteDatabase,
  type SqliteStatement,
  type TransactionSettings,
} from 'kysely';
import Database from 'libsql';
import type { SqliteSettings } from '../settings.js';
import { share } from '../sharing.js';
import type { Backend, Tables } from './tables.js';

const BUSY_MILLISECONDS = 10_000;
/** A test's results lie far apart, so reading all tests comes back to each page many times. */
const CACHE_KIB = 65_536;
const MOST_STATEMENTS = 100;

/** libsql frees a statement only when V8 collects it, and V8 does not know how much memory waits for that. */
function reusingStatements(database: Database.Database): SqliteDatabase {
  const statements = new Map<string, SqliteStatement>();
  return {
    close: () => void database.close(),
    prepare(text) {
      if (statements.size === MOST_STATEMENTS) statements.clear();
      const statement = statements.get(text) ?? database.prepare(text);
      statements.set(text, statement);
      return statement;
    },
  };
}

/**
 * Takes a transaction's locks with `exec`. libsql does not reset a prepared statement that found the file locked, and
 * its connection would from then on keep every writer out.
 */
class LockingDriver extends SqliteDriver {
  constructor(private readonly database: Database.Database) {
    super({ database: reusingStatements(database) });
  }

  override async beginTransaction(_: unknown, settings?: TransactionSettings): Promise<void> {
    try {
      const reads = settings?.accessMode === 'read only';
      this.database.exec(reads ? 'begin; select count(*) from sqlite_master' : 'begin exclusive');
      // Here, since it reads the file too.
      this.database.exec(`pragma cache_size = -${CACHE_KIB}`);
    } catch (error) {
      await this.rollbackTransaction();
      throw error;
    }
  }

  override rollbackTransaction(): Promise<void> {
    // SQLite has rolled back by itself when the disk is full.
    if (this.database.inTransaction) this.database.exec('rollback');
    return Promise.resolve();
  }
}

export function openSqlite({ file, shared = false }: SqliteSettings, readOnly: boolean): Backend {
  if (!readOnly) create(file, shared);
  // With the default rollback journal. A write-ahead log would take write access to read, and memory that all share.
  const database = new Database(file);
  database.exec(`pragma busy_timeout = ${BUSY_MILLISECONDS}; pragma query_only = ${readOnly}`);
  const dialect = new (class extends SqliteDialect {
    override createDriver = (): Driver => new LockingDriver(database);
  })({ database });
  return {
    db: new Kysely<Tables>({ dialect }),
    serial: 'integer',
    lock: () => Promise.resolve(),
    hasTables: async (session) =>
      (await sql`select 1 from sqlite_master where name = 'meta'`.execute(session)).rows.length > 0,
    jsonList: (value) => sql`json_group_array(${value})`,
  };
}

function create(file: string, shared: boolean): void {
  mkdirSync(dirname(file), { recursive: true });
  try {
    writeFileSync(file, '', { flag: 'wx' });
    if (shared) share(file);
  } catch (error) {
    if (codeOf(error) !== 'EEXIST') throw error;
  }
}
