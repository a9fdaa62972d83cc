import { decodeNumber, encodeNumber, isNumber } from '../codec/number.js';
import { HandsetError, type Log } from '../errors.js';
import { addressType, oneOf, Refusal, Setting, textOf, type Commands, type Terminal } from './command.js';
import type { Phone } from './phone.js';
import { information, type Value } from './syntax.js';

const MEMORY = 'ME';
const CAPACITY = 255;
const STATUS_REPORT = 2;
const [UNREAD, READ, ALL] = [0, 1, 4];

/** TS 27.005 3.2.5. The values below 128 are the network's RP causes. */
const CMS = { badPdu: 304, badIndex: 321, noService: 331, timeout: 332, unknown: 500 } as const;
const refusal = (code: number): Refusal => Refusal.plain(`+CMS ERROR: ${code}`);

interface Stored {
  status: number;
  /** Of the TPDU alone. */
  readonly length: number;
  readonly pdu: string;
}

function causeOf({ code, networkCause }: HandsetError): number {
  const own = { invalid: CMS.badPdu, 'no-service': CMS.noService, timeout: CMS.timeout, released: CMS.unknown };
  return code === 'rejected' ? (networkCause ?? CMS.unknown) : own[code];
}

/** 3.1: a PDU is the service centre's address, then the TPDU, in hexadecimal. */
function toPdu(tpdu: Uint8Array, serviceCentre: string): string {
  const address = isNumber(serviceCentre) ? encodeNumber(serviceCentre) : [];
  return Buffer.from([address.length, ...address, ...tpdu])
    .toString('hex')
    .toUpperCase();
}

function fromPdu(text: string, length: Value): [tpdu: Uint8Array, serviceCentre: string | undefined] {
  const pdu = Uint8Array.from(Buffer.from(text, 'hex'));
  const start = 1 + (pdu[0] ?? 0);
  if (pdu.length * 2 !== text.length || pdu.length - start !== length) throw refusal(CMS.badPdu);
  return [pdu.subarray(start), decodeNumber(pdu.subarray(1, start)) || undefined];
}

/**
 * Short messages in PDU mode (TS 27.005). The phone acknowledges what it receives, so this is messaging service 0: a
 * message is stored and announced, and the terminal reads and deletes it.
 */
export function messageCommands(phone: Phone, terminal: Terminal, log: Log): Commands {
  const memory = new Map<Value, Stored>();
  let indications: readonly number[] = [0, 0, 0, 0, 0];

  const usage = (): number[] => [memory.size, CAPACITY];
  const thrice = (...values: Value[]): Value[] => [...values, ...values, ...values];
  const markRead = (message: Stored, heading: string): string[] => {
    message.status = READ;
    return [heading, message.pdu];
  };

  phone.on('tpdu', (tpdu, serviceCentre) => {
    const [mode, deliveries, , reports] = indications;
    const pdu = toPdu(tpdu, serviceCentre);
    if (((tpdu[0] ?? 0) & 3) === STATUS_REPORT) {
      if (mode && reports) terminal.notify(`${information('+CDS', tpdu.length)}\r\n${pdu}`);
      return;
    }
    const index = Array.from({ length: CAPACITY }, (_, slot) => slot + 1).find((slot) => !memory.has(slot));
    if (index === undefined) {
      log(`dropped a short message: the terminal has left ${CAPACITY} in memory`);
      return;
    }
    memory.set(index, { status: UNREAD, length: tpdu.length, pdu });
    if (mode && deliveries) terminal.notify(information('+CMTI', MEMORY, index));
  });

  const list = ([wanted = UNREAD]: readonly Value[]): string[] =>
    [...memory]
      .filter(([, { status }]) => wanted === ALL || wanted === status)
      .flatMap(([index, message]) =>
        markRead(message, information('+CMGL', index, message.status, undefined, message.length)),
      );

  return {
    '+CSMS': {
      set: ([service]) => {
        oneOf(service, [0]);
        return information('+CSMS', 1, 1, 0);
      },
      read: () => information('+CSMS', 0, 1, 1, 0),
      test: () => '+CSMS: (0)',
    },
    '+CMGF': new Setting('+CMGF', [0]),
    '+CPMS': {
      set: (stores) => {
        for (const store of stores) oneOf(store, [MEMORY]);
        return information('+CPMS', ...thrice(...usage()));
      },
      read: () => information('+CPMS', ...thrice(MEMORY, ...usage())),
      test: () => `+CPMS: ${thrice(`("${MEMORY}")`).join(',')}`,
    },
    '+CNMI': {
      set: (values) => {
        indications = [[0, 1, 2], [0, 1], [0], [0, 1], [0, 1]].map((allowed, at) => oneOf(values[at] ?? 0, allowed));
      },
      read: () => information('+CNMI', ...indications),
      test: () => '+CNMI: (0-2),(0,1),(0),(0,1),(0,1)',
    },
    '+CSCA': {
      set: ([number, type]) => {
        const address = type === 145 ? textOf(number).replace(/^\+?/, '+') : textOf(number);
        if (!isNumber(address)) throw refusal(CMS.badPdu);
        phone.serviceCentre = address;
      },
      read: () => information('+CSCA', phone.serviceCentre, addressType(phone.serviceCentre)),
    },
    '+CMGS': {
      set: async ([length]) => {
        const pdu = await terminal.prompt();
        if (pdu === undefined) return undefined;
        try {
          return information('+CMGS', await phone.submitTpdu(...fromPdu(pdu, length)));
        } catch (error) {
          if (!(error instanceof HandsetError)) throw error;
          log(`a short message was not sent: ${error.message}`);
          throw refusal(causeOf(error));
        }
      },
    },
    '+CMGR': {
      set: ([index]) => {
        const message = memory.get(index);
        if (!message) throw refusal(CMS.badIndex);
        return markRead(message, information('+CMGR', message.status, undefined, message.length));
      },
    },
    '+CMGL': { run: list, set: list, test: () => '+CMGL: (0-4)' },
    '+CMGD': {
      set: ([index, flag = 0]) => {
        // 3.5.4: flags 1 to 3 take all that have been read, and 4 takes all.
        if (oneOf(flag, [0, 1, 2, 3, ALL]) === 0) memory.delete(index);
        else for (const [slot, { status }] of memory) if (flag === ALL || status === READ) memory.delete(slot);
      },
    },
  };
}
