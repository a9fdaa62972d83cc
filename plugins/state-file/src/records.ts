import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { isExpired, type Reservation } from '@cellrig/core';
import { formatLedger, parseLedger, type LedgerContent } from './ledger-file.js';
import type { Lifelines } from './lifelines.js';
import { bootId, predatesReboot } from './machine.js';
import { formatListings, isTheirs, parseListings, reservationsOf } from './reserved-resources.js';
import { readIfThere, type SharedDir } from './shared-dir.js';

type Stored = LedgerContent['reservations'];

export const LISTINGS_FILE = 'reserved_resources.state';
export const LEDGER_FILE = 'ledger.json';

const digestOf = (text: string): string => createHash('sha1').update(text).digest('hex');

export interface Snapshot {
  readonly listingsText: string;
  readonly ledgerText: string | undefined;
  readonly ledger: LedgerContent;
}

/**
 * The two files that hold the reservations. The ledger is the authority on cellrig's, and reserved_resources.state on
 * osmo-gsm-tester's. Each has a copy of the other's, so that a kill between two writes, or the loss of one file, robs
 * no run of ours.
 */
export class Records {
  readonly #dir: SharedDir;
  readonly #lifelines: Lifelines;
  readonly #listingsPath: string;
  readonly #ledgerPath: string;
  #boot: string | undefined;

  constructor(dir: SharedDir, lifelines: Lifelines) {
    this.#dir = dir;
    this.#lifelines = lifelines;
    this.#listingsPath = join(dir.path, LISTINGS_FILE);
    this.#ledgerPath = join(dir.ownPath, LEDGER_FILE);
  }

  get #thisBoot(): string {
    return (this.#boot ??= bootId());
  }

  load(): Snapshot {
    const ledgerText = readIfThere(this.#ledgerPath);
    const listingsText = readIfThere(this.#listingsPath) ?? '';
    return { listingsText, ledgerText, ledger: parseLedger(ledgerText, this.#ledgerPath) };
  }

  /** Whether the ledger can be taken at its word. */
  isCurrent({ ledger, ledgerText, listingsText }: Snapshot): boolean {
    if (ledgerText === undefined) return listingsText === '';
    return (
      ledger.digest === digestOf(listingsText) &&
      ledger.reservations.every((stored) => !isExpired(stored) && this.#review(stored) === stored)
    );
  }

  /** The reservations that count now. Waiters beyond the first `waiters` are taken to be alive. */
  reconcile({ ledger, listingsText }: Snapshot, waiters = Infinity): Stored {
    let all = ledger.reservations;
    if (ledger.digest !== digestOf(listingsText)) {
      const ours = all.filter((stored) => !isTheirs(stored));
      const listed = reservationsOf(parseListings(listingsText, this.#listingsPath));
      all = [...ours, ...listed.filter(({ id }) => !ours.some((stored) => stored.id === id))];
    }
    const trusted = new Set(all.filter(({ holds }) => holds.length === 0).slice(waiters));
    return all.flatMap((stored) =>
      isExpired(stored) ? [] : trusted.has(stored) ? stored : (this.#review(stored) ?? []),
    );
  }

  /** Writes the files that differ from the snapshot. The caller has held the lock since it took that. */
  save(before: Snapshot, reservations: readonly Reservation[]): void {
    const holders = (all: readonly Reservation[]): Reservation[] => all.filter(({ holds }) => holds.length > 0);
    const [were, are] = [holders(before.ledger.reservations), holders(reservations)];
    const isUnchanged =
      before.ledger.digest === digestOf(before.listingsText) &&
      were.length === are.length &&
      were.every((holder, index) => holder === are[index]);
    const listingsText = isUnchanged ? before.listingsText : formatListings(reservations);
    const ledgerText = formatLedger({
      digest: digestOf(listingsText),
      reservations: reservations.map((one) => (one.kind === 'run' ? { boot: this.#thisBoot, ...one } : one)),
    });
    const files = [
      ...(listingsText === before.listingsText ? [] : [{ path: this.#listingsPath, text: listingsText }]),
      ...(ledgerText === before.ledgerText ? [] : [{ path: this.#ledgerPath, text: ledgerText }]),
    ];
    // A power cut ends every run anyway, so only the other kinds are worth waiting for the disk.
    this.#dir.replace(files, { flush: reservations.some(({ kind }) => kind !== 'run') });
  }

  /** The runs whose pipes can be followed from here. */
  localRuns(reservations: Stored): string[] {
    return reservations.filter((stored) => stored.kind === 'run' && this.#isLocal(stored)).map(({ id }) => id);
  }

  #isLocal({ boot = this.#thisBoot }: Stored[number]): boolean {
    return boot === this.#thisBoot;
  }

  /** What has become of a reservation: itself while its owner may be alive. */
  #review(stored: Stored[number]): Reservation | undefined {
    if (stored.kind !== 'run') return stored;
    if (!this.#isLocal(stored)) {
      // Whoever releases another machine's run vouches for its end, since we cannot see it.
      return predatesReboot(stored, this.#dir.path) || stored.revokedBy !== undefined ? undefined : stored;
    }
    if (this.#lifelines.isAlive(stored.id)) return stored;
    if (stored.graceMs === undefined) return undefined;
    return {
      ...stored,
      kind: 'hold',
      until: Date.now() + stored.graceMs,
      note: 'dead, its remote programs are ending',
    };
  }
}
