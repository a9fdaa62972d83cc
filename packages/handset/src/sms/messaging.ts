import { encodeNumber } from '../codec/number.js';
import { octets, type Octets } from '../codec/octets.js';
import { HandsetError } from '../errors.js';
import type { Transaction } from '../mm/transaction.js';
import { Reassembly, splitText } from './concatenation.js';
import { decodeTpdu, encodeTpdu } from './tpdu.js';
import { receive, submit } from './transfer.js';

export interface TextMessage {
  readonly from: string;
  readonly text: string;
}

export interface MessagingUser {
  open(): Promise<Transaction>;
  tpduArrived(tpdu: Octets, serviceCentre: string): void;
  textArrived(message: TextMessage): void;
}

/** TS 24.011 8.2.5.3 */
const MAX_TPDU = 232;

/** The short message service of one phone. */
export class Messaging {
  readonly #reassembly = new Reassembly();
  #messageReference = 0;
  #textReference = 0;
  #lastTransfer: Promise<unknown> = Promise.resolve();

  constructor(private readonly user: MessagingUser) {}

  async sendText(to: string, text: string, serviceCentre: string): Promise<void> {
    encodeNumber(to);
    for (const userData of splitText(text, this.#textReference++ & 0xff)) {
      const tpdu = encodeTpdu({ type: 'submit', reference: 0, to, protocolId: 0, statusReport: false, userData });
      await this.submit(tpdu, serviceCentre);
    }
  }

  /** TS 23.040 9.2.3.6: the phone numbers its messages itself. Resolves to the number that this one got. */
  async submit(original: Octets, serviceCentre: string): Promise<number> {
    if (original.length < 2 || original.length > MAX_TPDU)
      throw new HandsetError('invalid', `a TPDU has 2 to ${MAX_TPDU} octets, and this has ${original.length}`);
    encodeNumber(serviceCentre);
    const reference = this.#messageReference++ & 0xff;
    const tpdu = octets(original).with(1, reference);
    // TS 24.011 3.2: one transfer at a time in each direction.
    const transfer = this.#lastTransfer.then(async () =>
      submit(await this.user.open(), { type: 'data', reference, serviceCentre, tpdu }),
    );
    this.#lastTransfer = transfer.catch(() => undefined);
    await transfer;
    return reference;
  }

  accept(transaction: Transaction): Promise<void> {
    return receive(transaction, (data, serviceCentre) => {
      const tpdu = decodeTpdu(data, 'downlink');
      this.user.tpduArrived(data, serviceCentre);
      if (tpdu.type !== 'deliver') return;
      const text = this.#reassembly.add(tpdu.from, tpdu.userData);
      if (text !== undefined) this.user.textArrived({ from: tpdu.from, text });
    });
  }
}
