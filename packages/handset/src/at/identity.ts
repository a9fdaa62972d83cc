import { Setting, type Commands } from './command.js';
import type { Phone } from './phone.js';
import { information } from './syntax.js';

/** TS 51.011 9.4.4 */
const FILE_NOT_FOUND = [0x94, 0x04];

/** Who the phone and its SIM are (TS 27.007 5 and 8). */
export function identityCommands(phone: Phone): Commands {
  const tell = (text: string): Commands[string] => ({ run: () => text, test: () => undefined });
  return {
    '+CGMI': tell('cellrig'),
    '+CGMM': tell('handset'),
    '+CGSN': tell(phone.imei),
    '+CIMI': tell(phone.imsi),
    '+CSCS': new Setting('+CSCS', ['GSM']),
    // The SIM is an IMSI and a key: it has no PIN and no files.
    '+CPIN': { read: () => '+CPIN: READY', test: () => undefined },
    '+CRSM': { set: () => information('+CRSM', ...FILE_NOT_FOUND), test: () => undefined },
  };
}
