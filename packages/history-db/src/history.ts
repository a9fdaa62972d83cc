import { existsSync } from 'node:fs';
import { CellrigError, messageOf } from '@cellrig/core';
import { sql } from 'kysely';
import { migrate, VERSION, versionOf } from './db/migrations.js';
import { currentTests, runsOf, testsNamed, timelinesOf } from './db/read.js';
import { chunks, type Backend, type Session } from './db/tables.js';
import { renewWindows } from './db/windows.js';
import { write } from './db/write.js';
import type { Recording, Run, TestName, Timeline } from './model.js';
import type { Place } from './settings.js';

/** Few enough for a run that wants to record meanwhile not to wait long. */
const TESTS_PRUNED_AT_ONCE = 20;

/**
 * A lab's results. It connects when it is first used, and a call that failed can be tried again. Reading creates
 * nothing: a history that does not exist yet is empty.
 */
export class History {
  #backend: Promise<Backend> | undefined;

  constructor(
    private readonly place: Place,
    private readonly options: { readonly readOnly?: boolean } = {},
  ) {}

  /** All or nothing. What is recorded already stays there once. */
  record(recordings: readonly Recording[]): Promise<void> {
    return this.#write((session, backend) => write(session, backend, recordings));
  }

  /** Of every test that the lab still runs, by name. */
  timelines(): Promise<Timeline[]> {
    return this.#read([], async (session, backend) => timelinesOf(session, backend, await currentTests(session)));
  }

  timeline(name: TestName): Promise<Timeline | undefined> {
    return this.#read(undefined, async (session, backend) =>
      (await timelinesOf(session, backend, await testsNamed(session, name))).at(0),
    );
  }

  /** Changes whenever the history does. */
  revision(): Promise<number> {
    return this.#read(0, async (session) => {
      return (await session.selectFrom('meta').select('revision').executeTakeFirstOrThrow()).revision;
    });
  }

  run(key: string): Promise<Run | undefined> {
    return this.#read(undefined, async (session) => {
      const rows = await session.selectFrom('runs').selectAll().where('key', '=', key).execute();
      return [...(await runsOf(session, rows)).values()].at(0);
    });
  }

  /** The runs that have nothing newer than `time`, oldest first. */
  runsBefore(time: number): Promise<Run[]> {
    return this.#read([], async (session) => {
      const rows = await session.selectFrom('runs').selectAll().where('latest', '<', time).orderBy('start').execute();
      return [...(await runsOf(session, rows)).values()];
    });
  }

  countBefore(time: number): Promise<number> {
    return this.#read(0, async (session) => {
      const counted = session.selectFrom('results').select(sql<number>`count(*)`.as('count'));
      return (await counted.where('start', '<', time).executeTakeFirstOrThrow()).count;
    });
  }

  /** Deletes the results that are older than `time`, and then all that only they referred to. */
  async prune(time: number): Promise<void> {
    const tests = await this.#read([], (session) => session.selectFrom('tests').select('id').execute());
    for (const some of chunks(tests, TESTS_PRUNED_AT_ONCE)) {
      const ids = some.map(({ id }) => id);
      await this.#write(async (session, backend) => {
        await session.deleteFrom('results').where('test_id', 'in', ids).where('start', '<', time).execute();
        await renewWindows(session, backend, ids);
      });
    }
    await this.#write(async (session) => {
      // An import may have added old results meanwhile, whose runs must stay.
      await sql`delete from runs where id in
        (select id from runs where latest < ${time} except select run_id from results)`.execute(session);
      await sql`delete from tests where not exists (select 1 from results where test_id = tests.id)`.execute(session);
      await sql`delete from documents where id in
        (select id from documents except select refs_id from runs except select equipment_id from results)`.execute(
        session,
      );
    });
  }

  async close(): Promise<void> {
    const backend = await this.#backend?.catch(() => undefined);
    this.#backend = undefined;
    await backend?.db.destroy();
  }

  async #read<T>(empty: T, query: (session: Session, backend: Backend) => Promise<T>): Promise<T> {
    if ('file' in this.place && !existsSync(this.place.file)) return empty;
    const found = await this.#transact('read only', async (session, backend) => {
      const version = await versionOf(session, backend);
      if (version === 0) return { value: empty };
      if (version === VERSION) return { value: await query(session, backend) };
      if (this.options.readOnly) throw new Error('it is of an older cellrig. "cellrig history" brings it up to date');
      return undefined;
    });
    return found ? found.value : this.#write(query);
  }

  async #write<T>(change: (session: Session, backend: Backend) => Promise<T>): Promise<T> {
    return this.#transact('read write', async (session, backend) => {
      await backend.lock(session);
      await migrate(session, backend);
      await sql`update meta set revision = revision + 1`.execute(session);
      return change(session, backend);
    });
  }

  async #transact<T>(
    mode: 'read only' | 'read write',
    work: (session: Session, backend: Backend) => Promise<T>,
  ): Promise<T> {
    try {
      if (this.options.readOnly && mode !== 'read only') throw new Error('it was opened for reading');
      const backend = await this.#connect();
      // A reader sees one moment throughout. A writer must see what was written while it waited for the lock.
      const isolation = mode === 'read only' ? 'repeatable read' : 'read committed';
      const transaction = backend.db.transaction().setAccessMode(mode).setIsolationLevel(isolation);
      return await transaction.execute((session) => work(session, backend));
    } catch (cause) {
      // A refusal at each of a name's addresses comes without a message of its own.
      const why = messageOf(cause instanceof AggregateError ? cause.errors[0] : cause);
      const verb = mode === 'read only' ? 'read' : 'write';
      throw new CellrigError('state', `cannot ${verb} the history ${describePlace(this.place)}: ${why}`, { cause });
    }
  }

  #connect(): Promise<Backend> {
    const { place, options } = this;
    const { readOnly = false } = options;
    const open = async (): Promise<Backend> =>
      'file' in place
        ? (await import('./db/sqlite.js')).openSqlite(place, readOnly)
        : (await import('./db/postgres.js')).openPostgres(place.postgres, readOnly);
    return (this.#backend ??= open().catch((error: unknown) => {
      this.#backend = undefined;
      throw error;
    }));
  }
}

function describePlace(place: Place): string {
  return 'file' in place ? `in ${place.file}` : `on ${place.postgres.host}`;
}
