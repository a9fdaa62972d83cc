import { labClock } from '@cellrig/core';
import type { Message } from '../codec/message.js';
import { HandsetError, type Log } from '../errors.js';
import { Antenna } from '../radio/antenna.js';
import { MULTIFRAME } from '../radio/frame-clock.js';
import type { Cell } from '../rr/cell.js';
import type { Page } from '../rr/common-messages.js';
import { tuningOf } from '../rr/channel.js';
import { Connection } from '../rr/connection.js';
import { rr } from '../rr/dedicated-messages.js';
import { selectFrequencies } from '../rr/frequency-list.js';
import { PacketHooks } from '../rr/packet-hooks.js';
import { requestChannel, type Purpose } from '../rr/random-access.js';
import type { Terminal } from '../rr/terminal.js';
import { Voice } from '../speech/voice.js';
import { Session, type Acceptor } from './session.js';
import type { Subscriber } from './subscriber.js';

/** TS 44.018 10.5.2.29 */
const EMERGENCY_CLASS = 10;

/** Waits for SI 1, which comes once in eight multiframes (TS 45.002 6.3.1.3), or for the time in which it should. */
function allocationOf(cell: Cell): Promise<void> {
  return new Promise((resolve) => {
    const finish = (): void => {
      stop();
      cell.off('allocation', finish).off('lost', finish);
      resolve();
    };
    const stop = cell.clock.after(9 * MULTIFRAME, finish);
    cell.on('allocation', finish).on('lost', finish);
  });
}

/** The phone's one way to the network: the cell that it camps on, and at most one connection there. */
export class Line {
  cell: Cell | undefined;
  session: Session | undefined;
  readonly antenna = new Antenna();
  readonly packet = new PacketHooks(this.antenna, (page) => this.#onPage(page));
  readonly voice: Voice;
  readonly #terminal: Terminal;
  /** Aborts when the phone leaves the cell. */
  #stay = new AbortController();
  #turn: Promise<unknown> = Promise.resolve();
  #waiting = 0;
  /** When T3122 expires. */
  #heldUntil = 0;

  constructor(
    private readonly subscriber: Subscriber,
    private readonly accept: Acceptor,
    private readonly log: Log,
    cells: () => readonly Cell[],
  ) {
    const { antenna } = this;
    const voice = (this.voice = new Voice(subscriber.sim.imsi));
    this.#terminal = { equipment: subscriber.equipment, antenna, voice, log, keys: () => subscriber.keys, cells };
  }

  /** The cell that has the phone's connection, or else the one that it camps on. */
  get serving(): Cell | undefined {
    return this.session?.connection.cell ?? this.cell;
  }

  /** Seconds for which the cell has told the phone to ask for no channel. */
  get heldFor(): number {
    return Math.max(0, (this.#heldUntil - labClock.monotonic()) / 1000);
  }

  /** Whatever is going on in the old cell ends for the given reason. */
  camp(cell: Cell | undefined, reason: string): void {
    if (cell === this.cell) return;
    const ending = new HandsetError('no-service', reason);
    const { session } = this;
    this.cell?.off('page', this.#onPage);
    this.cell = cell?.on('page', this.#onPage);
    this.#stay.abort(ending);
    this.#stay = new AbortController();
    this.#heldUntil = 0;
    session?.connection.drop(ending);
    this.packet.camp(cell);
  }

  /** Runs a procedure when those asked for earlier are done: mobility management does one thing at a time. */
  inTurn<Result>(procedure: () => Promise<Result>): Promise<Result> {
    this.#waiting++;
    const result = this.#turn.then(procedure).finally(() => this.#waiting--);
    this.#turn = result.catch(() => undefined);
    return result;
  }

  /** Waits for the end of any connection, gets a channel, and sends the first message. Call it in turn. */
  async connect(purpose: Purpose, first: (cell: Cell) => Message): Promise<Session> {
    await this.session?.closed;
    // TS 44.018 3.3.1.1.4.1: a phone that loses the contention for a channel tries once more.
    for (let attempt = 1; ; attempt++) {
      const session = await this.#seize(purpose, first);
      const failure = await new Promise<HandsetError | undefined>((resolve) =>
        session.connection.once('established', () => resolve(undefined)).once('closed', resolve),
      );
      if (!failure) return session;
      if (attempt === 2 || failure.code === 'no-service') throw failure;
    }
  }

  async #seize(purpose: Purpose, first: (cell: Cell) => Message): Promise<Session> {
    const { cell } = this;
    const { signal } = this.#stay;
    if (!cell) throw new HandsetError('no-service', 'the phone has no cell');
    if (purpose === 'emergency' && cell.info.barredClasses & (1 << EMERGENCY_CLASS))
      throw new HandsetError('no-service', 'the cell does not allow emergency calls');
    if (purpose !== 'emergency' && this.heldFor > 0) throw this.#congested();

    const grant = await requestChannel(cell, this.antenna, purpose, signal);
    signal.throwIfAborted();
    if (grant.type === 'refusal') {
      this.#heldUntil = labClock.monotonic() + grant.waitSeconds * 1000;
      throw this.#congested();
    }
    if (grant.type === 'packet') throw new HandsetError('no-service', 'the cell assigned a packet channel');
    const { channel, mobileAllocation } = grant;
    if (channel.hopping && !cell.allocation) await allocationOf(cell);
    signal.throwIfAborted();
    const tuning = tuningOf(channel, selectFrequencies(cell.allocation ?? [], mobileAllocation));
    if (!tuning) throw new HandsetError('no-service', 'the cell assigned a hopping channel, and no frequencies for it');

    const connection = new Connection(cell, tuning, first(cell), this.#terminal);
    connection.once('closed', () => {
      this.session = undefined;
      // TS 45.008 6.7.1: after a handover, the phone camps where the connection ended.
      if (this.cell === cell && this.#terminal.cells().includes(connection.cell))
        this.camp(connection.cell, 'a handover');
      this.packet.emit('idle');
    });
    this.session = new Session(connection, this.subscriber, this.accept, this.log);
    this.packet.emit('dedicated', connection);
    return this.session;
  }

  #congested(): HandsetError {
    return new HandsetError(
      'no-service',
      `the cell has no free channel, and says to wait ${Math.ceil(this.heldFor)} s`,
    );
  }

  /** A phone that is busy lets a page pass. The network repeats it, or uses the connection that is coming. */
  readonly #onPage = ({ identity, needed }: Page): void => {
    const { subscriber } = this;
    if (!subscriber.isCalled(identity) || !subscriber.area || this.session || this.#waiting > 0) return;
    const response = ({ arfcn }: Cell): Message => {
      const own = subscriber.credentials();
      return rr.pagingResponse(own.keySequence, subscriber.equipment.classmark2(arfcn), own.identity);
    };
    this.inTurn(() => this.connect({ paged: needed }, response)).catch((error: unknown) =>
      this.log(`could not answer a page: ${String(error)}`),
    );
  };
}
