// reserved_resources.state, the file through which cellrig and osmo-gsm-tester exclude each other.
import { isMap, isScalar, isSeq, LineCounter, parseDocument, visit, type Node } from 'yaml';
import {
  CellrigError,
  entriesBeyond,
  entryLabel,
  type DataMapping,
  type HeldEntry,
  type Reservation,
} from '@cellrig/core';
import { listingText } from './listing-text.js';

/** `NAME-PID-UNIXTIME` */
const OWNER = /^(.*)-(\d+)-(\d+)$/s;

/** Only the hold on an offline device ends this late. */
const OFFLINE_UNTIL = Date.UTC(9999, 0);

export interface Listing {
  /** `_reserved_by` */
  readonly owner: string;
  /** `_cellrig`: the id in our ledger. Entries of osmo-gsm-tester have none. */
  readonly id: string | undefined;
  /** `_until`: the end of a hold. */
  readonly until: number | undefined;
  readonly entry: HeldEntry;
}

export function parseListings(text: string, file: string): Listing[] {
  const lineCounter = new LineCounter();
  const document = parseDocument(text, { schema: 'failsafe', lineCounter, prettyErrors: false });
  const damage = (offset: number | undefined, cause: string): CellrigError => {
    const { line, col } = lineCounter.linePos(offset ?? 0);
    const advice =
      'The file is left as it is. Mend it, or move it away once no osmo-gsm-tester is running: ' +
      'cellrig puts its own reservations back.';
    return new CellrigError('state', `damaged state file: ${cause}. ${advice}`, {
      origin: { file, line, column: col },
    });
  };
  const startOf = (node: unknown): number | undefined => (node as Node | null)?.range?.[0];

  const [error] = document.errors;
  if (error) throw damage(error.pos[0], error.message);
  visit(document, {
    Alias(_, alias) {
      if (!alias.resolve(document)) throw damage(startOf(alias), 'this alias has no anchor');
    },
  });
  const root = document.contents;
  if (root === null) return [];
  if (!isMap(root)) throw damage(startOf(root), 'expected a mapping of resource classes');

  return root.items.flatMap(({ key, value }) => {
    if (!isScalar(key) || !isSeq(value)) throw damage(startOf(key), 'expected a class with a list of entries');
    return value.items.map((item) => {
      if (!isMap(item)) throw damage(startOf(item), 'expected an entry');
      const {
        _hash: hash,
        _reserved_by: owner,
        _cellrig: id,
        _until: end,
        ...data
      } = item.toJS(document) as DataMapping;
      if (typeof hash !== 'string' || !/^[0-9a-f]{40}$/.test(hash)) {
        throw damage(startOf(item), 'this entry has no valid _hash');
      }
      if (typeof owner !== 'string') throw damage(startOf(item), 'this entry has no _reserved_by');
      const entry = { class: String(key.value), label: entryLabel(data, hash), hash, identity: [], data };
      const until = typeof end === 'string' ? Date.parse(end) || undefined : undefined;
      return { owner, until, id: typeof id === 'string' && /^\w+$/.test(id) ? id : undefined, entry };
    });
  });
}

/** The reservations that these listings stand for, as far as this file tells. */
export function reservationsOf(listings: readonly Listing[]): Reservation[] {
  const reservations = new Map<string, Reservation>();
  for (const { owner, id, until, entry } of listings) {
    const [, name = owner, pid, seconds] = OWNER.exec(owner) ?? [];
    const holds = [...(reservations.get(id ?? owner)?.holds ?? []), entry];
    const process = pid === undefined ? {} : { pid: Number(pid), since: Number(seconds) * 1000 };
    const kind = id === undefined ? 'foreign' : until === undefined ? 'run' : 'hold';
    const { data, ...device } = holds[0] ?? entry;
    const offline = until !== undefined && until >= OFFLINE_UNTIL ? { trouble: { entry: device } } : {};
    reservations.set(id ?? owner, { id: id ?? owner, kind, name, ...process, ...offline, until, holds, wants: [] });
  }
  return [...reservations.values()];
}

export const isTheirs = ({ kind }: Reservation): boolean => kind === 'foreign';

export function formatListings(reservations: readonly Reservation[]): string {
  // Of several equal entries osmo-gsm-tester frees the first, whoever holds it. So its own come first.
  const classes = new Map<string, DataMapping[]>();
  const holders = reservations.filter(({ holds }) => holds.length > 0);
  for (const reservation of holders.toSorted((a, b) => Number(isTheirs(b)) - Number(isTheirs(a)))) {
    const { id, name, pid = 0, since = 0, until, trouble, within = [] } = reservation;
    const end: DataMapping = until === undefined ? {} : { _until: new Date(until).toISOString() };
    const marks: DataMapping = isTheirs(reservation)
      ? { _reserved_by: id }
      : { _reserved_by: `${name}-${pid}-${Math.floor(since / 1000)}`, _cellrig: id, ...end };
    // osmo-gsm-tester fails on an entry that is listed more often than it exists, so a shared one is listed once.
    const sharers = holders.filter((other) => !other.trouble && (trouble ?? within.includes(other.id)));
    for (const held of entriesBeyond(
      reservation.holds,
      sharers.flatMap(({ holds }) => holds),
    )) {
      if (!classes.has(held.class)) classes.set(held.class, []);
      classes.get(held.class)?.push({ _hash: held.hash, ...marks, ...held.data });
    }
  }
  return listingText(classes);
}
