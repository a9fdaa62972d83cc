import type { Message } from '../codec/message.js';
import { lv, Reader, type Octets } from '../codec/octets.js';
import { describeCause, HandsetError, Malformed } from '../errors.js';
import type { Transaction } from '../mm/transaction.js';
import { decodeRpdu, encodeRpdu, RP_CAUSES, type Rpdu } from './relay.js';

/** The control layer (TS 24.011 8.1.3). */
const Cp = { DATA: 0x01, ACK: 0x04, ERROR: 0x10 } as const;

// Clause 10, in seconds.
const TC1 = 20;
const TR1M = 40;
const SEMANTICALLY_INCORRECT = 95;

/** The relay message in a CP-DATA, which is acknowledged on the way. */
function unwrap(transaction: Transaction, { type, body }: Message): Rpdu | undefined {
  if (type === Cp.ERROR) {
    const cause = new Reader(body).octet();
    throw new HandsetError('rejected', `the network ended the SMS transfer with CP cause #${cause}`);
  }
  if (type !== Cp.DATA) return undefined;
  const rpdu = decodeRpdu(new Reader(body).lv(), 'downlink');
  transaction.send(Cp.ACK);
  return rpdu;
}

/** 5.3.2: sends a CP-DATA, and once more if it goes unacknowledged. Resolves to the answer, should that overtake the CP-ACK. */
async function sendData(transaction: Transaction, rpdu: Rpdu): Promise<Rpdu | 'acknowledged'> {
  const attempt = (): Promise<Rpdu | 'acknowledged'> => {
    transaction.send(Cp.DATA, lv(encodeRpdu(rpdu, 'uplink')));
    return transaction.expect('CP-ACK', TC1, (message) =>
      message.type === Cp.ACK ? 'acknowledged' : unwrap(transaction, message),
    );
  };
  return attempt().catch((error: unknown) => {
    if (error instanceof HandsetError && error.code === 'timeout') return attempt();
    throw error;
  });
}

/** Resolves when the service centre has taken the message. */
export async function submit(transaction: Transaction, data: Extract<Rpdu, { type: 'data' }>): Promise<void> {
  const verdict = (rpdu: Rpdu | 'acknowledged' | undefined): Rpdu | undefined =>
    typeof rpdu === 'object' && rpdu.type !== 'data' && rpdu.reference === data.reference ? rpdu : undefined;
  try {
    const answer =
      verdict(await sendData(transaction, data)) ??
      (await transaction.expect('answer to the SMS', TR1M, (message) => verdict(unwrap(transaction, message))));
    if (answer.type !== 'error') return;
    const cause = describeCause(RP_CAUSES, answer.cause);
    throw new HandsetError('rejected', `the network rejected the SMS with cause ${cause}`, answer.cause);
  } finally {
    transaction.close();
  }
}

/** Takes the message that the network brings. If `take` finds it malformed, the network is told so. */
export async function receive(
  transaction: Transaction,
  take: (tpdu: Octets, serviceCentre: string) => void,
): Promise<void> {
  try {
    const rpdu = await transaction.expect('short message', 0, (message) => unwrap(transaction, message));
    if (rpdu.type !== 'data') return;
    let answer: Rpdu = { type: 'ack', reference: rpdu.reference };
    try {
      take(rpdu.tpdu, rpdu.serviceCentre);
    } catch (error) {
      if (!(error instanceof Malformed)) throw error;
      transaction.carrier.log(`refused a malformed short message: ${error.message}`);
      answer = { type: 'error', reference: rpdu.reference, cause: SEMANTICALLY_INCORRECT };
    }
    await sendData(transaction, answer);
  } finally {
    transaction.close();
  }
}
