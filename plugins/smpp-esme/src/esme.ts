import { CellrigError, messageOf, type Context, type Endpoint, type Logger, type Sms } from '@cellrig/core';
import type { Pdu } from 'smpp';
import { Link, Refusal, statusName } from './link.js';
import { MOST_PARTS, Reassembly, segment } from './segments.js';

// Bits of esm_class, SMPP 3.4 5.2.12.
const DELIVERY_RECEIPT = 0x04;
const HAS_HEADER = 0x40;
/** Type of number "international" and numbering plan E.164, 5.2.5 and 5.2.6. */
const E164 = { source_addr_ton: 1, source_addr_npi: 1, dest_addr_ton: 1, dest_addr_npi: 1 };
const SMPP_3_4 = 0x34;

/** Seconds. In transaction mode the response waits until the phone has been paged and has the message. */
const SUBMIT_TIMEOUT = 60;
const BIND_TIMEOUT = 10;

interface Submission {
  readonly reference: number;
  readonly sequences: number[];
  readonly accepted: Promise<unknown>;
}

/** An application that sends and receives short messages over SMPP 3.4, bound as a transceiver. */
export class Esme {
  readonly MSGMODE_TRANSACTION = 2;
  readonly MSGMODE_STOREFORWARD = 3;
  readonly #context: Context;
  readonly #log: Logger;
  readonly #reassembly = new Reassembly();
  readonly #inbox: string[] = [];
  /** For each message that asked for a receipt, how many of its parts still lack theirs. */
  readonly #receiptsDue = new Map<number, number>();
  #systemId: string;
  #password = 'esme-pwd';
  #smsc: Endpoint | undefined;
  #link: Link | undefined;
  #lastReference = 0;

  constructor(
    context: Context,
    readonly msisdn: string,
  ) {
    this.#context = context;
    this.#systemId = `esme-${msisdn.slice(-10)}`;
    this.#log = context.log.child(this.#systemId);
    context.defer(() => this.#link?.close());
  }

  get systemId(): string {
    return this.#systemId;
  }

  get password(): string {
    return this.#password;
  }

  setSystemId(name: string): void {
    this.#systemId = bindField('system id', name, 15);
  }

  setPassword(password: string): void {
    this.#password = bindField('password', password, 8);
  }

  /** Chooses the SMSC without having an account there. `smsc.esmeAdd(esme)` does both. */
  setSmsc(smsc: { readonly addrPort: Endpoint }): void {
    this.#smsc = smsc.addrPort;
  }

  /** Connects and binds, anew if already bound. */
  async connect(): Promise<void> {
    if (!this.#smsc) throw new CellrigError('invalid', 'the ESME has no SMSC: call msc.smsc.esmeAdd(esme) first');
    await this.disconnect();
    const link = new Link(this.#smsc, (pdu) => this.#delivered(pdu));
    this.#link = link;
    try {
      const credentials = { system_id: this.#systemId, password: this.#password, interface_version: SMPP_3_4 };
      const { accepted } = link.send('bind_transceiver', credentials);
      await this.#context.until('the SMSC answers the bind', accepted, { timeout: BIND_TIMEOUT });
    } catch (error) {
      link.close();
      throw error;
    }
    this.#log.log(`bound as "${this.#systemId}"`);
  }

  async disconnect(): Promise<void> {
    const link = this.#link;
    if (!link?.isOpen()) return;
    try {
      await this.#context.until('the SMSC answers the unbind', link.send('unbind').accepted, { timeout: BIND_TIMEOUT });
    } finally {
      link.close();
    }
  }

  /** Submits a message and does not wait. Gives its reference, and the sequence numbers of its parts. */
  smsSend(smsObj: Sms, mode: number, receipt = false): [reference: number, sequences: number[]] {
    const { reference, sequences, accepted } = this.#submit(smsObj, mode, receipt);
    accepted.catch((error: unknown) => {
      // A refusal that nobody waits for would otherwise show only as a message that never arrives.
      if (error instanceof Refusal) this.#context.fail(error);
      else this.#log.dbg(messageOf(error));
    });
    return [reference, sequences];
  }

  /** Submits a message, and resolves to its reference once the SMSC has accepted every part. */
  async smsSendWaitResp(smsObj: Sms, mode: number, receipt = false): Promise<number> {
    const { reference, accepted } = this.#submit(smsObj, mode, receipt);
    await this.#context.until('the SMSC accepts the message', accepted, { timeout: SUBMIT_TIMEOUT });
    return reference;
  }

  /** Whether the message of that reference has been reported as delivered, in all its parts. */
  receiptWasReceived(umref: number): boolean {
    const due = this.#receiptsDue.get(umref);
    if (due === undefined) throw new CellrigError('invalid', `no message with reference ${umref} asked for a receipt`);
    return due <= 0;
  }

  /** Whether a phone's message with this text has reached the ESME. */
  smsWasReceived(sms: Sms): boolean {
    return this.#inbox.some((text) => sms.matches(text));
  }

  /** Calls the method, and rejects unless the SMSC refuses it with that status. */
  async runMethodExpectFailure<Args extends unknown[]>(
    errcode: number,
    method: (...args: Args) => unknown,
    ...args: Args
  ): Promise<void> {
    try {
      await method.apply(this, args);
    } catch (error) {
      // The text is all that is left of a refusal that has passed through a test in another language.
      if (messageOf(error).includes(statusName(errcode))) return;
      throw error;
    }
    throw new CellrigError('state', `the SMSC accepted what it should have refused with ${statusName(errcode)}`);
  }

  #submit(sms: Sms, mode: number, receipt: boolean): Submission {
    const link = this.#link;
    const to = sms.dstMsisdn();
    if (!link) throw new CellrigError('invalid', 'the ESME is not bound: call its connect() first');
    if (to === undefined) throw new CellrigError('invalid', 'an ESME cannot send a message that has no destination');
    // The MSC hands the reference on as TP-MR, which has 8 bits.
    const reference = (this.#lastReference % 255) + 1;
    const { dataCoding, parts } = segment(sms.msg, reference);
    if (parts.length > MOST_PARTS) {
      throw new CellrigError(
        'invalid',
        `the text needs ${parts.length} parts, and a message has at most ${MOST_PARTS}`,
      );
    }
    this.#lastReference = reference;
    if (receipt) this.#receiptsDue.set(reference, parts.length);
    else this.#receiptsDue.delete(reference);

    this.#log.log(`sending to ${to}: ${JSON.stringify(sms.msg)}`);
    const requests = parts.map((part) =>
      link.send('submit_sm', {
        ...E164,
        source_addr: sms.srcMsisdn() ?? this.msisdn,
        destination_addr: to,
        esm_class: mode | (parts.length > 1 ? HAS_HEADER : 0),
        registered_delivery: receipt ? 1 : 0,
        data_coding: dataCoding,
        short_message: part,
        user_message_reference: reference,
      }),
    );
    const accepted = Promise.all(requests.map((request) => request.accepted));
    return { reference, sequences: requests.map(({ sequence }) => sequence), accepted };
  }

  #delivered(pdu: Pdu): void {
    if ((pdu.esm_class ?? 0) & DELIVERY_RECEIPT) {
      const reference = pdu.user_message_reference ?? 0;
      const due = this.#receiptsDue.get(reference);
      if (due !== undefined) this.#receiptsDue.set(reference, due - 1);
      this.#log.log(`receipt for message ${reference}`);
      return;
    }
    const text = this.#reassembly.add(pdu);
    if (text === undefined) return;
    this.#log.log(`received from ${pdu.source_addr ?? 'nobody'}: ${JSON.stringify(text)}`);
    this.#inbox.push(text);
  }
}

/** SMPP 3.4 4.1.5 */
function bindField(what: string, value: string, longest: number): string {
  if (value.length <= longest && /^[ -~]*$/.test(value)) return value;
  throw new CellrigError('invalid', `an SMPP ${what} has at most ${longest} characters, all printable ASCII`);
}

export default async function createEsme(context: Context): Promise<Esme> {
  return new Esme(context, await context.next('msisdn'));
}
