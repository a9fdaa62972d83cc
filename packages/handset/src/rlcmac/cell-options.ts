import type { Octets } from '../codec/octets.js';
import { BitReader } from '../csn1/bits.js';

/** TS 44.060 12.24 */
export interface CellOptions {
  /** T3168: seconds to wait for an uplink assignment. */
  readonly assignmentWait: number;
  /** T3192: seconds to stay on a PDCH after its downlink flow has ended. */
  readonly releaseWait: number;
  /** BS_CV_MAX */
  readonly countdownFrom: number;
}

const T3192 = [0.5, 1, 1.5, 0, 0.08, 0.12, 0.16, 0.2];

/** From the SI 13 rest octets (TS 44.018 10.5.2.37b) of a cell that has no PBCCH. */
export function readCellOptions(restOctets: Octets): CellOptions {
  const bits = new BitReader(restOctets);
  bits.uint(8);
  bits.optional(() => {
    // The change mark, and a GPRS mobile allocation.
    bits.uint(8);
    bits.repeated(() => bits.uint(4));
    return bits.flag() ? bits.repeated(() => bits.uint(6)) : bits.flags(bits.uint(6) + 1);
  });
  // Up to and with the network mode of operation.
  bits.uint(17);
  const [t3168, t3192, , countdownFrom] = [bits.uint(3), bits.uint(3), bits.uint(5), bits.uint(4)];
  return { assignmentWait: (t3168 + 1) / 2, releaseWait: T3192[t3192] ?? 0, countdownFrom };
}
