import { fromSeptets, toSeptets, toUcs2 } from '../codec/alphabet.js';
import { HandsetError, type Log } from '../errors.js';
import { oneOf, textOf, type Commands, type Terminal } from './command.js';
import type { Phone, UssdText } from './phone.js';
import { information, type Value } from './syntax.js';

/** TS 23.038 5 */
const [GSM_ALPHABET, UCS2] = [15, 72];
const MAX_OCTETS = 160;
const [DONE, ANSWER_WANTED, TERMINATED, NOT_SUPPORTED, TIMED_OUT] = [0, 1, 2, 4, 5];
const CANCEL = 2;

function encode(text: string): [text: string, codingScheme: number] {
  const septets = toSeptets(text);
  const ucs2 = Buffer.from(toUcs2(text));
  // Few terminals undo the escapes that V.250 has for these septets, and all read hexadecimal.
  const needsEscapes = septets?.some((septet) => [0x00, 0x22, 0x5c].includes(septet));
  if (septets && (!needsEscapes || ucs2.length > MAX_OCTETS))
    return [Buffer.from(septets).toString('latin1'), GSM_ALPHABET];
  return [ucs2.subarray(0, MAX_OCTETS).toString('hex').toUpperCase(), UCS2];
}

function failureOf(error: unknown): number {
  const code = error instanceof HandsetError ? error.code : undefined;
  if (code === 'timeout') return TIMED_OUT;
  return code === 'rejected' || code === 'invalid' ? NOT_SUPPORTED : TERMINATED;
}

/** TS 27.007 7.15. The network's answer comes after `OK`, so that the terminal stays free to cancel. */
export function ussdCommands(phone: Phone, terminal: Terminal, log: Log): Commands {
  let presenting = 0;
  const present = (...values: Value[]): void => {
    if (presenting) terminal.notify(information('+CUSD', ...values));
  };
  const presentText = ({ text, open }: UssdText): void => present(open ? ANSWER_WANTED : DONE, ...encode(text));
  phone.on('ussd', presentText);

  return {
    '+CUSD': {
      set: ([mode = 0, text, codingScheme = GSM_ALPHABET]) => {
        if (mode === CANCEL) phone.cancelUssd();
        else presenting = oneOf(mode, [0, 1]);
        if (mode === CANCEL || text === undefined) return;
        oneOf(codingScheme, [0, GSM_ALPHABET]);
        phone.ussd(fromSeptets(Buffer.from(textOf(text), 'latin1'))).then(presentText, (error: unknown) => {
          log(`USSD failed: ${String(error)}`);
          present(failureOf(error));
        });
      },
      read: () => information('+CUSD', presenting),
      test: () => '+CUSD: (0-2)',
    },
  };
}
