import type { Message } from '../codec/message.js';
import type { Octets } from '../codec/octets.js';
import { HandsetError } from '../errors.js';
import { nsapiOf } from '../sndcp/convergence.js';
import { decodeSm, sm, SmCause } from './messages.js';
import { Session, type Bearer, type ContextRequest, type PdpContext } from './pdp-context.js';

/** TS 24.007 11.2.3.1.3: the values that need no extension, and the flag of a message to the side that chose one. */
const TRANSACTIONS = [0, 1, 2, 3, 4, 5, 6];
const TO_ORIGINATOR = 8;

/** The phone's PDP contexts, by transaction. */
export class Sessions {
  readonly #sessions = new Map<number, Session>();

  constructor(private readonly bearer: Omit<Bearer, 'closed'>) {}

  /** Of the contexts that the network has. */
  get nsapis(): number[] {
    return [...this.#sessions.values()].filter(({ accepted }) => accepted).map(({ nsapi }) => nsapi);
  }

  async activate(request: ContextRequest): Promise<PdpContext> {
    const transaction = TRANSACTIONS.find((each) => !this.#sessions.has(each));
    if (transaction === undefined) throw new HandsetError('invalid', `it has ${TRANSACTIONS.length} contexts already`);
    const closed = (): void => {
      if (this.#sessions.get(transaction) === session) this.#sessions.delete(transaction);
    };
    const session = new Session(transaction, { ...this.bearer, closed });
    this.#sessions.set(transaction, session);
    await session.activate(request);
    return session;
  }

  /** Ends the other contexts. With `pendingToo`, also those that have only been asked for. */
  retain(nsapis: readonly number[], reason: string, pendingToo: boolean): void {
    for (const session of [...this.#sessions.values()])
      if (!nsapis.includes(session.nsapi) && (pendingToo || session.accepted)) session.end(reason);
  }

  receive(message: Message): void {
    const decoded = decodeSm(message);
    const transaction = message.transaction ^ TO_ORIGINATOR;
    const session = this.#sessions.get(transaction);
    if (session) session.receive(decoded);
    else if (decoded.type === 'offer') this.bearer.signal(sm.decline(transaction));
    // TS 24.008 8.3.2
    else if (decoded.type !== 'status' && decoded.type !== 'deactivated')
      this.bearer.signal(sm.status(transaction, SmCause.INVALID_TRANSACTION));
  }

  /** Takes an SN-PDU. */
  deliver(pdu: Octets): void {
    const nsapi = nsapiOf(pdu);
    for (const session of this.#sessions.values()) if (session.nsapi === nsapi) session.deliver(pdu);
  }
}
