import type { Plmn } from '../codec/identity.js';
import { Changes } from './changes.js';
import { CME, oneOf, Refusal, Setting, textOf, type Commands, type Terminal } from './command.js';
import type { Phone } from './phone.js';
import { information, quote, type Value } from './syntax.js';

/** Longer than T3210, in which the network has to answer a location update. */
const SELECTION_SECONDS = 25;
const STATUS = { off: 0, registered: 1, searching: 2, denied: 3 } as const;
const ROAMING = 5;
const NUMERIC = 2;

const numeric = ({ mcc, mnc }: Plmn): string => mcc + mnc;
const alphanumeric = ({ mcc, mnc }: Plmn): string => `${mcc}-${mnc}`;
const hex = (value: number): string => value.toString(16).toUpperCase().padStart(4, '0');

function parsePlmn(value: Value): Plmn {
  const [, mcc, mnc] = /^(\d{3})-?(\d{2,3})$/.exec(textOf(value)) ?? [];
  if (mcc === undefined || mnc === undefined) throw Refusal.equipment(CME.badParameters);
  return { mcc, mnc };
}

/** The values of +CREG and +CGREG. */
export function registrationStatus({ imsi, registration: now }: Phone, withLocation: boolean): Value[] {
  if (now.state !== 'registered') return [STATUS[now.state]];
  const code = imsi.startsWith(numeric(now.plmn)) ? STATUS.registered : ROAMING;
  return withLocation ? [code, hex(now.lac), hex(now.cellId)] : [code];
}

/** The radio, and the choice of a network (TS 27.007 7.2, 7.3 and 8.2). */
export function networkCommands(phone: Phone, terminal: Terminal): Commands {
  const reporting = new Setting('+CREG', [0, 1, 2]);
  const changes = new Changes();
  let selected: Plmn | undefined;
  let format = 0;

  const isOff = (): boolean => phone.registration.state === 'off';
  const current = (): Plmn | undefined =>
    phone.registration.state === 'registered' ? phone.registration.plmn : undefined;
  const isOn = (plmn: Plmn): boolean => numeric(current() ?? { mcc: '', mnc: '' }) === numeric(plmn);

  const status = (): Value[] => registrationStatus(phone, reporting.value === 2);

  async function selectManually(plmn: Plmn): Promise<void> {
    selected = plmn;
    phone.register(plmn);
    await changes.until(() => isOn(plmn) || isOff() || phone.registration.state === 'denied', SELECTION_SECONDS);
    if (!isOn(plmn))
      throw Refusal.equipment(phone.registration.state === 'denied' ? CME.networkNotAllowed : CME.noService);
  }

  phone.on('registration', () => {
    if (reporting.value > 0) terminal.notify(information('+CREG', ...status()));
    changes.signal();
  });

  return {
    '+CFUN': {
      set: async ([level]) => {
        if (oneOf(level, [0, 1, 4]) !== 1) await phone.switchOff();
        else if (isOff()) phone.register(selected);
      },
      read: () => information('+CFUN', isOff() ? 4 : 1),
      test: () => '+CFUN: (0,1,4),(0)',
    },
    '+CREG': {
      set: reporting.set,
      test: reporting.test,
      read: () => information('+CREG', reporting.value, ...status()),
    },
    '+COPS': {
      set: async ([mode, newFormat, operator]) => {
        const choice = oneOf(mode, [0, 1, 3]);
        if (choice !== 3 && isOff()) throw Refusal.equipment(CME.notAllowed);
        format = oneOf(newFormat ?? format, [0, 1, NUMERIC]);
        if (choice === 1) await selectManually(parsePlmn(operator));
        if (choice === 0) {
          selected = undefined;
          phone.register();
        }
      },
      read: () => {
        const plmn = current();
        const operator = plmn ? [format, format === NUMERIC ? numeric(plmn) : alphanumeric(plmn)] : [];
        return information('+COPS', selected ? 1 : 0, ...operator);
      },
      test: async () => {
        const entry = (plmn: Plmn): string =>
          `(${isOn(plmn) ? 2 : 1},${[alphanumeric(plmn), alphanumeric(plmn), numeric(plmn)].map(quote).join(',')})`;
        return `+COPS: ${(await phone.scan()).map(entry).join(',')},,(0,1,3),(0-2)`;
      },
    },
    // 8.5: 99 is "not known". GSMTAP over UDP has no signal to measure.
    '+CSQ': { run: () => information('+CSQ', 99, 99), test: () => '+CSQ: (99),(99)' },
    // 8.9 and 8.10: the same as an indicator, without which oFono's generic driver registers no modem. It never changes.
    '+CIND': {
      set: ([on]) => void oneOf(on, [0, 1]),
      read: () => information('+CIND', 99),
      test: () => '+CIND: ("signal",(0-5,99))',
    },
    '+CMER': { set: ([mode]) => void oneOf(mode, [0, 3]), test: () => '+CMER: (0,3),(0),(0),(0,1),(0)' },
  };
}
