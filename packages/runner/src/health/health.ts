import { messageOf, type Reservation, type StateStore } from '@cellrig/core';
import {
  isOffline,
  labelOf,
  occupancyOf,
  printable,
  wholeClass,
  type Bid,
  type Lab,
  type Mapping,
} from '@cellrig/core/internal';
import { abortable } from '../context/deadline.js';
import type { Log } from '../log/log.js';
import { headline } from '../report/limits.js';
import type { StrayErrors } from '../run/stray-errors.js';
import { chargeAgainst } from './blame.js';
import { diagnose } from './diagnose.js';

/** After a failed check, its device is left alone for so many times as long as that took. A dead one is slow to fail. */
const REST_FACTOR = 20;

/** An entry of resources.conf. */
export interface Device {
  readonly className: string;
  readonly index: number;
}

/** Keeps the store's records of trouble true, by what tests and health checks show. Its own faults fail nothing. */
export class Health {
  /** When each device is due for its next check, by its name. */
  readonly #due = new Map<string, number>();
  readonly #readmissions = new Map<string, Promise<void>>();
  readonly #closed = new AbortController();
  readonly #signal: AbortSignal;

  constructor(
    private readonly store: StateStore,
    private readonly log: Log,
    private readonly run?: { readonly interrupt: AbortSignal; readonly strays: StrayErrors },
  ) {
    this.#signal = AbortSignal.any([this.#closed.signal, ...(run ? [run.interrupt] : [])]);
  }

  /** Brings back the devices that the bid could use, that a check has taken offline, and that pass it now. */
  readmit({ lab, claim }: Bid): Promise<void> {
    return this.#attempt(async () => {
      const wanted = (await this.#records(lab)).filter(
        ({ className, index, record }) =>
          isOffline(record) &&
          record.trouble?.cause !== undefined &&
          claim.classes[className]?.requests.some((candidates) => candidates.includes(index)),
      );
      await Promise.all(wanted.map(({ record, ...device }) => this.#readmit(lab, device, record)));
    });
  }

  /** A test has passed with these devices, so none of them goes last any more. */
  acquit(lab: Lab, devices: readonly Device[]): Promise<void> {
    return this.#attempt(async () => {
      for (const { className, index, record } of devices.length > 0 ? await this.#records(lab) : []) {
        const wasUsed = devices.some((device) => device.className === className && device.index === index);
        if (wasUsed && !isOffline(record)) await this.store.revoke(record.id);
      }
    });
  }

  /** A test has failed with these devices. Resolves to whether one of them is at fault. */
  async investigate(lab: Lab, devices: readonly Device[], errors: readonly unknown[]): Promise<boolean> {
    let isAtFault = false;
    const judge = async (device: Device): Promise<void> => {
      const name = nameOf(lab, device);
      const { hasFailed, complaint } = chargeAgainst(name, errors);
      const diagnosis = await this.#check(lab, device);
      const reason = diagnosis ?? complaint;
      if (reason === undefined) return;
      // A check alone may have caught a sound device at a bad moment, as while it restarts after the test.
      const offline = hasFailed && diagnosis !== undefined;
      const cause = printable(headline(this.log.secrets.mask(reason)));
      const { className, index } = device;
      await this.store.report?.({ class: className, pool: wholeClass(lab, className), index, offline, cause });
      isAtFault = true;
      this.log.milestone('skipped', offline ? `OFFLINE ${name}: ${cause}` : `DOUBT ${name} goes last: ${cause}`);
    };
    await Promise.all(devices.map((device) => this.#attempt(() => judge(device))));
    return isAtFault;
  }

  /** Ends the checks that are under way. */
  async close(): Promise<void> {
    this.#closed.abort();
    await Promise.allSettled(this.#readmissions.values());
  }

  #readmit(lab: Lab, device: Device, { id }: Reservation): Promise<void> {
    const name = nameOf(lab, device);
    const tryOut = async (): Promise<void> => {
      if (performance.now() < (this.#due.get(name) ?? 0) || (await this.#check(lab, device)) !== undefined) return;
      await this.store.revoke(id);
      this.log.milestone('passed', `ONLINE ${name} passes its health check again`);
    };
    const readmission = this.#readmissions.get(id) ?? tryOut().finally(() => this.#readmissions.delete(id));
    this.#readmissions.set(id, readmission);
    return readmission;
  }

  async #check(lab: Lab, device: Device): Promise<string | undefined> {
    const start = performance.now();
    const surroundings = { lab, log: this.log, signal: this.#signal, strays: this.run?.strays };
    const diagnosis = await diagnose(device.className, entryOf(lab, device), surroundings);
    const end = performance.now();
    if (diagnosis !== undefined) this.#due.set(nameOf(lab, device), end + (end - start) * REST_FACTOR);
    return diagnosis;
  }

  async #records(lab: Lab): Promise<(Device & { record: Reservation })[]> {
    const records = (await abortable(this.store.list(), this.#signal)).filter(({ trouble }) => trouble);
    if (records.length === 0) return [];
    return occupancyOf(lab, records).flatMap(({ class: className, index, trouble: record }) =>
      record && index !== undefined ? { className, index, record } : [],
    );
  }

  async #attempt(work: () => Promise<void>): Promise<void> {
    try {
      if (this.store.report) await work();
    } catch (error) {
      if (!this.#signal.aborted) this.log.err(`warning: cannot keep track of devices' health: ${messageOf(error)}`);
    }
  }
}

function entryOf({ pool }: Lab, { className, index }: Device): Mapping {
  const entry = pool.entries.get(className)?.[index];
  if (!entry) throw new RangeError(`there is no ${className} ${index}`);
  return entry.tree;
}

function nameOf(lab: Lab, device: Device): string {
  return `${device.className} ${labelOf(entryOf(lab, device))}`;
}
