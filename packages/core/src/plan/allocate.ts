import { CellrigError } from '../base/errors.js';
import { EntryIndex } from '../matching/entry-index.js';
import type { Pool } from '../lab/pool.js';
import type { InstalledKind } from '../plugin/kind.js';
import type { Mapping } from '../tree/tree.js';
import { explainShortage } from './explain.js';
import { assign, type Candidates } from '../matching/matching.js';

export interface Allocation {
  readonly candidates: Candidates;
  /** The entry that each request gets on an idle lab, as an index into the class's pool. */
  readonly picks: readonly number[];
}

/** Serves the requests of one class. `combination` names them in the error. */
export function allocate(
  kind: InstalledKind,
  requests: readonly Mapping[],
  pool: Pool,
  combination: string,
): Allocation {
  const candidates = (pool.indexes.get(kind.name) ?? new EntryIndex([])).candidates(requests);
  const assignment = assign(candidates);
  if ('picks' in assignment) return { candidates, picks: assignment.picks };

  const entries = (pool.entries.get(kind.name) ?? []).map(({ traits }) => traits);
  const missing = missingDriver(kind, requests, entries, pool);
  if (missing) throw missing;
  const reason = explainShortage(kind.name, assignment.shortage, requests, entries);
  throw new CellrigError('unsatisfiable', `${combination} ${reason}`);
}

/** The error to give instead when the entries that were set aside would have served. */
function missingDriver(
  kind: InstalledKind,
  requests: readonly Mapping[],
  entries: readonly Mapping[],
  pool: Pool,
): CellrigError | undefined {
  const aside = pool.aside.filter(({ className }) => className === kind.name);
  if (aside.length === 0) return undefined;
  const assignment = assign(new EntryIndex([...entries, ...aside.map(({ traits }) => traits)]).candidates(requests));
  const picks = 'picks' in assignment ? assignment.picks : [];
  const needed = picks.map((pick) => aside[pick - entries.length]).find(Boolean);
  return needed?.type === undefined ? undefined : kind.noDriver(needed.type, needed.tree.origin);
}
