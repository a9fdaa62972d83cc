import { NEWEST_VERSION, TIMESLOTS } from './trxd.js';

/** TS 45.005 2: the first ARFCN of each range, how many it has, and its downlink frequency in kHz. */
const RANGES = [
  [0, 125, 935_000],
  [955, 69, 921_200],
  [128, 124, 869_200],
  [259, 35, 460_600],
  [306, 35, 489_000],
  [512, 374, 1_805_200],
  [512, 299, 1_930_200],
] as const;

function arfcnAt(kilohertz: number): number | undefined {
  for (const [first, count, lowest] of RANGES) {
    const offset = (kilohertz - lowest) / 200;
    if (Number.isInteger(offset) && offset >= 0 && offset < count) return first + offset;
  }
  return undefined;
}

/** In dBm. */
export const NOMINAL_POWER = 23;

/** Commands that a radio without gain, distance or a detector to configure has nothing to do for. */
const WITHOUT_EFFECT = 'RXTUNE SETTSC SETBSIC SETRXGAIN SETMAXDLY SETMAXDLYNB HANDOVER NOHANDOVER'.split(' ');

/** One carrier's settings, which a station makes with the text commands of TRXC. */
export class CarrierControl {
  arfcn: number | undefined;
  powered = false;
  muted = false;
  /** Decibels below the nominal power. */
  attenuation = 0;
  version = 0;
  /** The channel combination of each timeslot (TS 45.002 6.4.1). */
  readonly combinations: number[] = [];

  /** The response to a datagram, if that is a command. */
  obey(datagram: string): string | undefined {
    const [keyword, name = '', ...parameters] = datagram.replaceAll('\0', '').trim().split(' ');
    if (keyword !== 'CMD') return undefined;
    const [first = NaN, second = NaN] = parameters.map(Number);
    const respond = (status: number, values: readonly unknown[] = parameters): string =>
      `${['RSP', name, status, ...values].join(' ')}\0`;
    switch (name) {
      case 'POWERON':
      case 'POWEROFF':
        this.powered = name === 'POWERON' && this.arfcn !== undefined;
        return respond(name === 'POWERON' && !this.powered ? 1 : 0);
      case 'TXTUNE':
        this.arfcn = arfcnAt(first);
        return respond(this.arfcn === undefined ? 1 : 0);
      case 'SETFORMAT':
        if (!(first >= 0)) return respond(-1);
        this.version = Math.min(first, NEWEST_VERSION);
        return respond(this.version);
      case 'NOMTXPOWER':
        return respond(0, [NOMINAL_POWER]);
      case 'SETPOWER':
        if (Number.isNaN(first)) return respond(1);
        this.attenuation = first;
        return respond(0);
      case 'RFMUTE':
        this.muted = first === 1;
        return respond(0);
      case 'SETSLOT':
        if (!(first >= 0 && first < TIMESLOTS && second >= 0)) return respond(1);
        this.combinations[first] = second;
        return respond(0);
      default:
        return WITHOUT_EFFECT.includes(name) ? respond(0) : 'RSP ERR 1\0';
    }
  }
}
