import type { Generated, Kysely, RawBuilder, Transaction } from 'kysely';

export interface Tables {
  /** One row. `version` counts migrations, and `revision` changes. */
  meta: { version: number; revision: number };
  /** JSON that many rows have in common: a build's hashes, a test's equipment. `key` is its digest. */
  documents: { id: Generated<number>; key: string; json: string };
  /** `recent` repeats the latest results. See windows.ts. */
  tests: { id: Generated<number>; key: string; combination: string; name: string; recent: Generated<string> };
  runs: {
    id: Generated<number>;
    key: string;
    trial: string;
    hostname: string;
    dir: string | null;
    refs_id: number;
    start: number;
    /** The start of its last result. */
    latest: number;
  };
  results: {
    test_id: number;
    start: number;
    run_id: number;
    attempt: number;
    /** 0 for an attempt that was repeated. */
    final: number;
    status: 'passed' | 'failed' | 'skipped';
    seconds: number;
    equipment_id: number;
    figures: string;
    failure_type: string | null;
    failure_message: string | null;
    kpis: string;
  };
}

export type Session = Transaction<Tables>;

/** All that differs between SQLite and PostgreSQL. */
export interface Backend {
  readonly db: Kysely<Tables>;
  /** The type of a column that numbers its rows. */
  readonly serial: 'integer' | 'serial';
  /** Makes other writers wait until the transaction has ended. */
  lock(session: Session): Promise<void>;
  hasTables(session: Session): Promise<boolean>;
  /** An aggregate: the text of a JSON array that has `value` for each row. */
  jsonList(value: RawBuilder<unknown>): RawBuilder<string>;
}

/** Keeps a statement far below either database's limit on parameters. */
export function chunks<T>(items: readonly T[], size = 500): T[][] {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, at) => items.slice(at * size, (at + 1) * size));
}
