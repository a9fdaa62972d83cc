import { ledgerStore, type StateStore, type StoreOptions } from '@cellrig/core';
import { FileLedger } from './file-ledger.js';

/** A state_dir in osmo-gsm-tester's format. The disk is not touched until something is asked of it. */
export default function openFileStore(_settings: unknown, { stateDir, log }: StoreOptions): StateStore {
  const ledger = new FileLedger(stateDir, log);
  return Object.assign(ledgerStore(ledger, log), {
    endStrays: (id: string) => ledger.endStrays(id),
    obstacles: (ids: readonly string[]) => ledger.obstacles(ids),
  });
}
