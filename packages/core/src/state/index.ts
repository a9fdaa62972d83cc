import { FileLedger } from './file/file-ledger.js';
import { ledgerStore } from './ledger-store.js';
import type { StateStore, StoreOptions } from './state-store.js';

export { occupancy, type Occupancy } from './occupancy.js';
export { describeOwner } from './reservation.js';

/** The default store: a state_dir in osmo-gsm-tester's format. The disk is not touched until something is asked of it. */
export function openFileStore({ stateDir, log }: StoreOptions): Promise<StateStore> {
  return Promise.resolve(ledgerStore(new FileLedger(stateDir, log), log));
}
