import { CellrigError, type Lease, type Reservation, type StateStore } from '@cellrig/core';
import { accessTo, describeHoldings, formatTime, newId, type Course } from '@cellrig/core/internal';
import type { RunSettings } from './session.js';

/** A run's dealings with holds: the one that it runs on, or the one that its failures leave. */
export class Holds {
  /** One for the whole run, whose later combinations would else wait for what the earlier ones have left. */
  readonly #keptId = newId();
  #kept: Reservation | undefined;

  constructor(
    store: StateStore,
    private readonly settings: Pick<RunSettings, 'hold' | 'keepOnFailure' | 'priority'>,
  ) {
    const { hold, keepOnFailure, priority } = settings;
    if (!store.extend && (hold ?? keepOnFailure ?? priority) !== undefined) {
      throw new CellrigError('invalid', "the lab's state store knows no --hold, --keep-on-failure or --priority");
    }
  }

  course(reservations: readonly Reservation[]): Course {
    const { hold, keepOnFailure } = this.settings;
    if (hold !== undefined) return { onto: hold, within: accessTo(hold, reservations) };
    return keepOnFailure === undefined ? {} : { within: [this.#keptId] };
  }

  /** For equipment that a test has failed on. */
  async keep(lease: Lease, combination: string): Promise<void> {
    const { keepOnFailure: seconds } = this.settings;
    if (seconds === undefined || !lease.keep) return;
    this.#kept = await lease.keep({ id: this.#keptId, seconds, note: `kept since ${combination} failed` });
  }

  /** For the summary. */
  describe(): string[] {
    const { id, until = 0 } = this.#kept ?? {};
    if (!this.#kept || until <= Date.now()) return [];
    return [
      `holding ${describeHoldings(this.#kept)} until ${formatTime(until)}`,
      `to run on it: --hold ${id}; to end it sooner: cellrig release ${id}`,
    ];
  }
}
