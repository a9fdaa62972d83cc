// What a plugin needs to bring a state store of its own.
export { isCounterValue, type Counter, type CounterName } from './counters.js';
export { entryLabel } from './fingerprint.js';
export type { Bells, Ledger, Presence } from './ledger.js';
export {
  entriesBeyond,
  isExpired,
  isReservation,
  type HeldEntry,
  type Reservation,
  type Trouble,
  type Want,
} from './reservation.js';
export type {
  Claim,
  HoldOptions,
  KeepOptions,
  Lease,
  ReserveOptions,
  StateStore,
  StoreOptions,
  TroubleReport,
} from './state-store.js';
