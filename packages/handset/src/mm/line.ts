import type { Message } from '../codec/message.js';
import { HandsetError, type Log } from '../errors.js';
import { Antenna } from '../radio/antenna.js';
import type { Cell } from '../rr/cell.js';
import type { Page } from '../rr/common-messages.js';
import { Connection } from '../rr/connection.js';
import { rr } from '../rr/dedicated-messages.js';
import { PacketHooks } from '../rr/packet-hooks.js';
import { requestChannel, type Purpose } from '../rr/random-access.js';
import { Session, type Acceptor } from './session.js';
import type { Subscriber } from './subscriber.js';

/** TS 44.018 10.5.2.29 */
const EMERGENCY_CLASS = 10;

/** The phone's one way to the network: the cell that it camps on, and at most one connection there. */
export class Line {
  cell: Cell | undefined;
  session: Session | undefined;
  readonly antenna = new Antenna();
  readonly packet = new PacketHooks(this.antenna, (page) => this.#onPage(page));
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
  ) {}

  /** Seconds for which the cell has told the phone to ask for no channel. */
  get heldFor(): number {
    return Math.max(0, (this.#heldUntil - performance.now()) / 1000);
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
      this.#heldUntil = performance.now() + grant.waitSeconds * 1000;
      throw this.#congested();
    }
    if (grant.type === 'packet') throw new HandsetError('no-service', 'the cell assigned a packet channel');
    if (grant.channel.arfcn === undefined)
      throw new HandsetError('no-service', 'the cell assigned a hopping channel, which the virtual radio lacks');

    const connection = new Connection(cell, grant.channel, first(cell), this.subscriber.equipment, this.log);
    connection.once('closed', () => {
      this.session = undefined;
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
