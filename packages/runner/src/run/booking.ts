import { isDeepStrictEqual } from 'node:util';
import { messageOf, type Claim, type FastClock, type Lease, type Reservation } from '@cellrig/core';
import {
  allocatedEntries,
  bidOf,
  isOffline,
  occupancyOf,
  renewed,
  steered,
  type Bid,
  type Course,
  type Mapping,
  type Plan,
} from '@cellrig/core/internal';
import { abortable } from '../context/deadline.js';
import type { Device } from '../health/health.js';
import type { Log } from '../log/log.js';
import type { Status } from '../report/results.js';
import { queueUp } from './queue-up.js';
import type { Session } from './session.js';

/** The equipment that a combination holds. */
export interface Bench {
  readonly lease: Lease;
  readonly entries: ReadonlyMap<string, readonly Mapping[]>;
  readonly clock: FastClock | undefined;
}

/** What a test leaves to be said about its equipment. */
export interface Aftermath {
  readonly status: Status;
  /** Those of the bench's entries that it took. */
  readonly taken: ReadonlySet<Mapping>;
  readonly errors: readonly unknown[];
}

/** One combination's equipment: reserved for its first test, and exchanged between two when a device is at fault. */
export class Booking {
  #bid: Bid;
  #bench: Bench | undefined;
  /** A device has been at fault, in the last test or in any. */
  #fault: 'recent' | 'past' | undefined;
  #isWorthKeeping = false;

  constructor(
    private readonly session: Session,
    plan: Plan,
    private readonly log: Log,
  ) {
    this.#bid = bidOf(session.lab, plan);
  }

  /** For the next test. */
  async bench(): Promise<Bench> {
    if (this.#bench && this.#fault === 'recent') {
      this.#fault = 'past';
      if (await this.#shouldExchange(this.#bench)) await this.release();
    }
    return (this.#bench ??= await this.#reserve());
  }

  /** `isFinal` is false for an attempt that is to be repeated. */
  async review({ status, taken, errors }: Aftermath, isFinal: boolean): Promise<void> {
    if (!this.#bench || this.#isCutShort) return;
    const { health } = this.session;
    const devices = devicesOf(this.#bench, taken);
    if (status === 'passed') await health.acquit(this.#bid.lab, devices);
    if (status !== 'failed') return;
    this.#isWorthKeeping ||= isFinal;
    if (await health.investigate(this.#bid.lab, devices, errors)) this.#fault = 'recent';
  }

  /** Never rejects. */
  async release(): Promise<void> {
    const lease = this.#bench?.lease;
    if (lease && this.#isWorthKeeping && !lease.lost.aborted) {
      await this.session.holds.keep(lease, this.#bid.plan.combination).catch((error: unknown) => {
        this.log.err(`warning: cannot keep the equipment: ${messageOf(error)}`);
      });
    }
    [this.#bench, this.#isWorthKeeping] = [undefined, false];
    await lease?.release();
  }

  get #isCutShort(): boolean {
    return this.session.operator.interrupt.aborted || this.#bench?.lease.lost.aborted === true;
  }

  async #reserve(): Promise<Bench> {
    const { currentLab, health, clock } = this.session;
    this.#bid = await renewed(this.#bid, currentLab);
    await health.readmit(this.#bid);
    const { course, claim: first } = await this.#steer();
    let claim = first;
    const lease = await queueUp(this.session, claim, this.log, {
      within: course.within,
      refresh: async () => {
        const before = this.#bid;
        this.#bid = await renewed(before, currentLab);
        // A check must not hold up the run's turn.
        void health.readmit(this.#bid);
        const { claim: latest } = await this.#steer();
        if (this.#bid !== before || !isDeepStrictEqual(latest, claim)) claim = latest;
        return claim;
      },
    });
    const { lab, plan } = this.#bid;
    const entries = allocatedEntries(lab, plan, lease.picks);
    return { lease, entries, clock: clock.choose(plan, entries, this.log) };
  }

  async #steer(): Promise<{ course: Course; claim: Claim; reservations: readonly Reservation[] }> {
    const { store, holds, hold, operator } = this.session;
    const isWary = this.#fault !== undefined;
    const reservations = isWary || hold !== undefined ? await abortable(store.list(), operator.interrupt) : [];
    const course = { ...holds.course(reservations), isWary };
    return { course, reservations, claim: steered(this.#bid.claim, reservations, course) };
  }

  /** Whether it has a device that a new reservation would not get. */
  async #shouldExchange({ lease }: Bench): Promise<boolean> {
    const { course, claim, reservations } = await this.#steer();
    return occupancyOf(this.#bid.lab, reservations).some(({ class: name, index = -1, trouble: record }) => {
      if (!record || !lease.picks[name]?.includes(index)) return false;
      if (isOffline(record)) return !course.within?.includes(record.id);
      return !claim.classes[name]?.requests.flat().includes(index);
    });
  }
}

function devicesOf({ lease, entries }: Bench, taken: ReadonlySet<Mapping>): Device[] {
  return [...entries].flatMap(([className, reserved]) =>
    (lease.picks[className] ?? [])
      .filter((_, request) => taken.has(reserved[request] as Mapping))
      .map((index) => ({ className, index })),
  );
}
