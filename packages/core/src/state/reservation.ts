import type { DataMapping } from '../tree/tree.js';
import type { Fingerprint } from './fingerprint.js';

/** An entry of resources.conf that somebody holds. */
export interface HeldEntry extends Fingerprint {
  readonly class: string;
  readonly label: string;
  /** The whole entry, secrets included. A store need not keep it. */
  readonly data?: DataMapping;
}

/** `times` entries of a class, out of `candidates`. */
export interface Want {
  readonly class: string;
  readonly times: number;
  readonly candidates: readonly Fingerprint[];
}

/** What is wrong with a device. It is kept as a hold, which earlier releases and osmo-gsm-tester respect. */
export interface Trouble {
  readonly entry: Omit<HeldEntry, 'data'>;
  /** What its driver or its check said. A device without one was taken offline by hand. */
  readonly cause?: string;
}

/** One party that holds equipment or waits for it. This is what the stores keep, so fields are only ever added. */
export interface Reservation {
  readonly id: string;
  /**
   * - `run` lasts as long as its process and that one's programs.
   * - `hold` lasts until `until`.
   * - `foreign` is osmo-gsm-tester's, which gives no sign of life. It lasts until it is released.
   */
  readonly kind: 'run' | 'hold' | 'foreign';
  /** The combination. */
  readonly name: string;
  readonly user?: string;
  readonly host?: string;
  /** For people only. Nothing is concluded from it, since it may be reused or belong to another namespace. */
  readonly pid?: number;
  /** When it began to wait, or once it holds, to hold. Times are milliseconds since 1970. */
  readonly since?: number;
  readonly until?: number;
  readonly note?: string;
  /** How long after a run's death its remote programs may still be running. */
  readonly graceMs?: number;
  /** Who told the run to stop. */
  readonly revokedBy?: string;
  /** A waiter passes those with a lower one. Default: 0. */
  readonly priority?: number;
  /** The waiters that it went ahead of when it came. */
  readonly passes?: readonly string[];
  /** How often a competitor has gone ahead of it. */
  readonly passed?: number;
  /** The holds whose equipment it may use, offline records included. */
  readonly within?: readonly string[];
  /** Makes it the record of a device's trouble. If it holds the device, that is offline, and else only a last choice. */
  readonly trouble?: Trouble;
  /** Empty while it waits. */
  readonly holds: readonly HeldEntry[];
  /** Empty once it holds. */
  readonly wants: readonly Want[];
}

export type Reservations = readonly Reservation[];

/** `sms:sysmo (jenkins@main-unit, pid 4711)` */
export function describeOwner({ kind, name, user, host, pid, until, note }: Reservation): string {
  const details = [
    kind === 'foreign' ? 'osmo-gsm-tester' : user && `${user}@${host ?? '?'}`,
    kind === 'hold' || pid === undefined ? undefined : `pid ${pid}`,
    until === undefined ? undefined : `until ${formatTime(until)}`,
    note,
  ];
  return printable(`${name} (${details.filter((detail) => detail !== undefined).join(', ')})`);
}

/** `bts sysmoBTS 1002, modem ec20_1` */
export function describeHoldings({ holds }: Reservation): string {
  return holds.map((held) => `${held.class} ${held.label}`).join(', ');
}

/** Names, notes and causes are other users' text, and end up on a terminal. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, ' ');
}

/** `2026-12-24T08:00:00Z` */
export function formatTime(time: number): string {
  return new Date(time).toISOString().replace(/\.\d+/, '');
}

/** How many entries of each class a waiter needs. */
export function needsOf({ wants }: Reservation): Record<string, number> {
  const needs: Record<string, number> = {};
  for (const want of wants) needs[want.class] = (needs[want.class] ?? 0) + want.times;
  return needs;
}

/** The entries that are left once each of `others` has cancelled an equal one. */
export function entriesBeyond<Entry extends Pick<HeldEntry, 'class' | 'hash'>>(
  entries: readonly Entry[],
  others: readonly HeldEntry[],
): Entry[] {
  const left = [...entries];
  for (const other of others) {
    const index = left.findIndex((entry) => entry.hash === other.hash && entry.class === other.class);
    if (index >= 0) left.splice(index, 1);
  }
  return left;
}

export function isExpired({ until }: Reservation): boolean {
  return until !== undefined && until <= Date.now();
}

export function unexpired(reservations: Reservations): Reservations {
  return reservations.filter((reservation) => !isExpired(reservation));
}

/** Checks what a store has read back. That happens at every look, which a zod schema would make slow. */
export function isReservation(value: unknown): value is Reservation {
  const { id, kind, name, holds, wants, trouble, passes = [], within = [] } = fieldsOf(value);
  const isFingerprint = (item: unknown): boolean =>
    typeof fieldsOf(item).hash === 'string' && Array.isArray(fieldsOf(item).identity);
  const isWant = (item: unknown): boolean =>
    Number.isInteger(fieldsOf(item).times) && isListOf(fieldsOf(item).candidates, isFingerprint);
  return (
    typeof id === 'string' &&
    typeof name === 'string' &&
    (kind === 'foreign' || ((kind === 'run' || kind === 'hold') && /^\w+$/.test(id))) &&
    isListOf(holds, isFingerprint) &&
    isListOf(wants, isWant) &&
    (trouble === undefined || isFingerprint(fieldsOf(trouble).entry)) &&
    [passes, within].every(Array.isArray)
  );
}

function fieldsOf(value: unknown): Partial<Record<string, unknown>> {
  return typeof value === 'object' && value !== null ? value : {};
}

function isListOf(value: unknown, isItem: (item: unknown) => boolean): boolean {
  return Array.isArray(value) && value.every(isItem);
}
