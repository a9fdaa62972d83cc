// A device's trouble is stored as a hold. So whoever knows only holds stays off an offline device, and keeps the record.
import { newId, thisParty } from './party.js';
import { Pool } from './pool.js';
import { printable, type Reservation, type Reservations } from './reservation.js';
import type { TroubleReport } from './state-store.js';

/** A hold must have an end. */
const NEVER = Date.UTC(9999, 11, 31);
/** A last choice may not be picked again for long, and so have no chance to clear its name. */
const DOUBT_MS = 24 * 3600 * 1000;

export function isOffline(record: Reservation | undefined): boolean {
  return record?.trouble !== undefined && record.holds.length > 0;
}

/** `no answer`, or `new antenna (by hand, jenkins@main-unit)` */
export function describeTrouble({ trouble, note, user = '?', host = '?' }: Reservation): string {
  return printable(trouble?.cause ?? `${note ?? 'no reason given'} (by hand, ${user}@${host})`);
}

/** The reservations with a new record of the device in place of its old one. Only a person overrules "offline". */
export function withTrouble(current: Reservations, report: TroubleReport): Reservations {
  const { offline, cause, note = cause } = report;
  const pool = Pool.of(report.class, report.pool);
  const device = pool.entries[report.index];
  if (!device) throw new RangeError(`there is no ${report.class} ${report.index}`);
  const old = current.filter((record) => pool.troubles([record]).has(report.index));
  if (cause !== undefined && old.some(isOffline)) return current;

  const { data, ...entry } = device;
  const since = Date.now();
  // osmo-gsm-tester knows no identity keys, so each description of the device is held.
  const terms = offline
    ? { name: 'offline', until: NEVER, holds: pool.at(pool.descriptionsOf(entry)) }
    : { name: 'last choice', until: since + DOUBT_MS, holds: [] };
  const record: Reservation = {
    id: newId(),
    kind: 'hold',
    ...thisParty(),
    ...terms,
    since,
    note,
    trouble: { entry, cause },
    wants: [],
  };
  return [...current.filter((one) => !old.includes(one)), record];
}
