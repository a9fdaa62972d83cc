import { isDeepStrictEqual } from 'node:util';
import { labClock } from '@cellrig/core';
import type { Air } from '../air.js';
import { plmnName, sameArea, samePlmn, type LocationArea, type Plmn } from '../codec/identity.js';
import { HandsetError, type Log } from '../errors.js';
import { SENSITIVITY } from '../radio/antenna.js';
import type { Cell } from '../rr/cell.js';
import { scopeOf } from './causes.js';
import { CellSelection } from './cell-selection.js';
import type { Line } from './line.js';
import type { Service, UpdateType } from './messages.js';
import { detach, requestService, updateLocation } from './procedures.js';
import type { Subscriber } from './subscriber.js';
import type { Transaction } from './transaction.js';

export type Registration =
  | { readonly state: 'off' }
  /** `reason` says what keeps the phone from being registered. */
  | { readonly state: 'searching'; readonly reason: string }
  | { readonly state: 'registered'; readonly plmn: Plmn; readonly lac: number; readonly cellId: number }
  /** `cause` is of TS 24.008 10.5.3.6. A rejected authentication may come without one. */
  | { readonly state: 'denied'; readonly plmn: Plmn; readonly cause?: number; readonly reason: string };

/** T3211 */
const RETRY_SECONDS = 15;

/** Chooses a cell and keeps the phone registered there (TS 23.122 4.4, TS 24.008 4.4). */
export class Mobility {
  registration: Registration = { state: 'off' };
  /** What the user has asked for; undefined while the radio is off. Each request is a new object. */
  #request: { readonly plmn: Plmn | undefined; readonly refused: ((area: LocationArea) => boolean)[] } | undefined;
  /** The update that is due even if the location area stays the same. */
  #due: UpdateType | undefined;
  #attached = false;
  #updating = false;
  #retry: NodeJS.Timeout | undefined;
  #periodic: NodeJS.Timeout | undefined;
  #denial: Registration | undefined;
  readonly #selection: CellSelection;

  constructor(
    private readonly air: Air,
    private readonly line: Line,
    private readonly subscriber: Subscriber,
    private readonly changed: (registration: Registration) => void,
    private readonly log: Log,
  ) {
    this.#selection = new CellSelection(line.antenna, subscriber.sim.imsi, this.#review);
    subscriber.on('forgotten', this.#review);
    line.antenna.on('moved', this.#review);
    // After all who wait for the end of the connection have heard of it.
    line.packet.on('idle', () => queueMicrotask(this.#review));
  }

  register(plmn: Plmn | undefined): void {
    if (!this.#request) this.#due = 'attach';
    this.#stop();
    this.#request = { plmn, refused: [] };
    this.subscriber.invalid = this.#denial = undefined;
    if (this.#updating) this.#report({ state: 'searching', reason: 'an earlier location update is under way' });
    this.air.on('change', this.#review);
    this.#review();
  }

  async switchOff(): Promise<void> {
    this.#stop();
    this.#report({ state: 'off' });
    const { line, subscriber } = this;
    const hangUp = (): void => {
      if (line.session?.inUse) line.session.connection.release(new HandsetError('no-service', SWITCHED_OFF));
    };
    hangUp();
    await line.inTurn(async () => {
      await line.session?.decided();
      hangUp();
      if (this.#attached && subscriber.area && line.cell?.info.attachDetach)
        await detach(line, subscriber).catch((error: unknown) => this.log(`could not detach: ${String(error)}`));
      this.#attached = false;
      if (this.#request) this.#due = 'attach';
      else line.camp(undefined, SWITCHED_OFF);
    });
    this.#review();
  }

  /** Goes silent at once, like a phone that loses its battery. */
  cutPower(): void {
    this.#stop();
    this.#attached = false;
    this.#report({ state: 'off' });
    this.line.camp(undefined, SWITCHED_OFF);
  }

  /** Opens an MM connection. Only an emergency call can do without being registered. */
  open(service: Service): Promise<Transaction> {
    return this.line.inTurn(() => {
      const { registration } = this;
      if (registration.state === 'off') throw new HandsetError('no-service', 'the phone is off');
      if (registration.state !== 'registered' && service !== 'emergency')
        throw new HandsetError('no-service', `the phone is not registered: ${registration.reason}`);
      return requestService(this.line, this.subscriber, service);
    });
  }

  #stop(): void {
    this.air.off('change', this.#review);
    this.#selection.stop();
    clearTimeout(this.#retry);
    clearTimeout(this.#periodic);
    this.#request = this.#retry = this.#periodic = undefined;
  }

  /** Does whatever the present state calls for. Every event that might matter ends here. */
  readonly #review = (): void => {
    if (!this.#request) return;
    const { antenna, serving, session } = this.line;
    // A handover may lead into another location area. That is looked into when the connection ends.
    if (serving !== this.line.cell) return;
    // A connection has its own way to tell that the cell is out of reach.
    const heard = this.air
      .allCells()
      .filter((cell) => (session && cell === serving) || cell.link.level(antenna) >= SENSITIVITY);
    const cell = this.#select(heard);
    // Any cell will do for an emergency call.
    const fallback = heard.find((other) => other === this.line.cell) ?? heard[0];
    this.line.camp(cell ?? fallback, 'the phone lost the cell');
    if (this.#updating) return;

    const { area, invalid } = this.subscriber;
    if (invalid && this.registration.state === 'registered') this.#denial = denial(this.registration.plmn, invalid);
    if (!cell) return this.#report(this.#denial ?? { state: 'searching', reason: this.#whyNoCell(heard) });

    const { info } = cell;
    if (this.#due === 'attach' && !info.attachDetach) this.#due = undefined;
    const type = area && sameArea(area, info.area) ? this.#due : 'normal';
    if (type === undefined) {
      this.#attached = true;
      this.#schedulePeriodicUpdate(info.updateSeconds);
      this.#report({ state: 'registered', plmn: info.area.plmn, lac: info.area.lac, cellId: info.cellId });
    } else if (!this.#retry) void this.#update(info.area, type);
  };

  #select(heard: readonly Cell[]): Cell | undefined {
    const { plmn, refused = [] } = this.#request ?? {};
    const { sim, invalid } = this.subscriber;
    const suitable = heard.filter(
      ({ info: { area, barred, barredClasses } }) =>
        !invalid &&
        !barred &&
        !(barredClasses & (1 << sim.accessClass)) &&
        (!plmn || samePlmn(plmn, area.plmn)) &&
        !refused.some((covers) => covers(area)),
    );
    const idle = !this.line.session;
    const reached = suitable.filter((cell) => this.#selection.reaches(cell) || (!idle && cell === this.line.cell));
    return this.#selection.choose(reached, this.line.cell, idle && !this.#updating);
  }

  #whyNoCell(heard: readonly Cell[]): string {
    if (heard.length === 0) return 'it hears no cell';
    const wanted = this.#request?.plmn;
    const networks = new Set(heard.map(({ info }) => plmnName(info.area.plmn)));
    if (!wanted || networks.has(plmnName(wanted)))
      return heard.some((cell) => this.#selection.reaches(cell))
        ? 'the cells that it hears are barred'
        : 'the cells that it hears are too weak';
    return `it looks for ${plmnName(wanted)}, and hears only ${[...networks].join(', ')}`;
  }

  async #update(area: LocationArea, type: UpdateType): Promise<void> {
    const request = this.#request;
    this.#updating = true;
    if (type !== 'periodic' && !this.#denial)
      this.#report({ state: 'searching', reason: `its location update in ${plmnName(area.plmn)} is under way` });
    try {
      await this.line.inTurn(async () => {
        if (this.#request !== request) return;
        await updateLocation(this.line, this.subscriber, type);
        this.#attached = true;
        this.#due = this.#denial = undefined;
        // A network that accepts the phone into another area than its cell's must not be asked again and again.
        if (this.subscriber.area && !sameArea(this.subscriber.area, area))
          throw new HandsetError('invalid', "the network accepted it for a location area that is not the cell's");
      });
    } catch (error) {
      if (!(error instanceof HandsetError)) throw error;
      if (request && this.#request === request) this.#onFailure(area, error, request.refused);
    } finally {
      this.#updating = false;
    }
    this.#review();
  }

  #onFailure(area: LocationArea, error: HandsetError, refused: ((area: LocationArea) => boolean)[]): void {
    this.log(`location update failed: ${error.message}`);
    const scope = this.subscriber.invalid ? 'sim' : scopeOf(error.networkCause ?? 0);
    if (error.code === 'rejected') this.#denial = denial(area.plmn, error);
    if (scope === 'network') refused.push((other) => samePlmn(other.plmn, area.plmn));
    if (scope === 'area') refused.push((other) => sameArea(other, area));
    if (scope) return this.subscriber.forget(scope === 'sim' ? error : undefined);

    this.#report(this.#denial ?? { state: 'searching', reason: `its location update failed: ${error.message}` });
    if (!this.line.cell) return;
    const retry = (): void => {
      this.#retry = undefined;
      this.#review();
    };
    // A timer may fire a little early, and the cell's word on how long to wait must be kept.
    this.#retry = labClock.setTimeout(
      retry,
      this.line.heldFor > 0 ? this.line.heldFor * 1000 + 50 : RETRY_SECONDS * 1000,
    );
  }

  #schedulePeriodicUpdate(seconds: number): void {
    if (seconds === 0) return;
    this.#periodic ??= labClock
      .setTimeout(() => {
        this.#periodic = undefined;
        this.#due = 'periodic';
        this.#review();
      }, seconds * 1000)
      .unref();
  }

  #report(registration: Registration): void {
    if (isDeepStrictEqual(registration, this.registration)) return;
    this.registration = registration;
    this.changed(registration);
  }
}

const SWITCHED_OFF = 'the phone was switched off';

function denial(plmn: Plmn, { networkCause, message }: HandsetError): Registration {
  return { state: 'denied', plmn, cause: networkCause, reason: message };
}
