export type CounterName = 'msisdn' | 'lac' | 'rac' | 'cellid' | 'bvci' | 'zmq_port';

/** Values run from `lowest` to `highest` and start over. A new lab begins after `initial`. */
const CYCLES = {
  // TS 23.003 4.1: LAC 0 says that there is no valid location area.
  lac: { initial: 1, lowest: 1, highest: 0xffff },
  rac: { initial: 1, lowest: 1, highest: 0xff },
  cellid: { initial: 1, lowest: 0, highest: 0xffff },
  // TS 48.018 5.4.1: BVCI 0 is for signalling and 1 for point-to-multipoint.
  bvci: { initial: 2, lowest: 2, highest: 0xffff },
} as const;

const MSISDN_INITIAL = '1000';
const ZMQ_PORTS = { lowest: 2000, end: 2200 };

/** Whether a stored text can be a counter's last value. E.164 allows an MSISDN 15 digits, and no counter has more. */
export function isCounterValue(text: string): boolean {
  return /^\d{1,15}$/.test(text);
}

/** The value that follows `last`, which is undefined on a new lab. */
export function successor(counter: CounterName, last: string | undefined, count = 1): string {
  if (counter === 'msisdn') {
    const digits = last ?? MSISDN_INITIAL;
    return String(Number(digits) + 1).padStart(digits.length, '0');
  }
  if (counter === 'zmq_port') {
    const port = Number(last ?? ZMQ_PORTS.lowest) + count + (count % 2);
    return String(port < ZMQ_PORTS.end ? port : ZMQ_PORTS.lowest);
  }
  const { initial, lowest, highest } = CYCLES[counter];
  const value = Number(last ?? initial) + 1;
  return String(value < lowest || value > highest ? lowest : value);
}
