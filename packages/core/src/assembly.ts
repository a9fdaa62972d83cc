// Where core and the cellular plugin meet. No other file outside cellular/ imports that folder, but for the entries.
import type { Logger } from './base/logger.js';
import { counters } from './cellular/counters.js';
import cellular from './cellular/plugin.js';
import { cellularTypes } from './cellular/value-types.js';
import type { Plugin } from './interfaces/definitions.js';
import { basics, CORE } from './plugin/built-in.js';
import { types as basicTypes } from './schema/value-types.js';
import { LedgerStore } from './state/ledger-store.js';
import type { Ledger } from './state/ledger.js';
import type { StateStore } from './state/state-store.js';

export const BUILT_IN: readonly { name: string; plugin: Plugin }[] = [basics, cellular].map((plugin) => ({
  name: CORE,
  plugin,
}));

/**
 * The value types that fragments are built from, under the names that a suite's `schema:` uses.
 *
 * Files hold text. It is turned into a number or a boolean where the schema asks for one, so plain `z.number()` and
 * `z.boolean()` work in a fragment too. Mark a secret with `.meta({ secret: true })` to have it masked.
 */
export const types = { ...basicTypes, ...cellularTypes } as const;

/** Makes a state store, with its fair queue, out of a place to keep reservations. */
export function ledgerStore(ledger: Ledger, log: Logger): StateStore {
  return new LedgerStore(ledger, log, counters);
}
