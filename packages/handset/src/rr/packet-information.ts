import type { Octets } from '../codec/octets.js';
import { Malformed } from '../errors.js';

/** What system information type 13 tells of a cell that has GPRS. */
export interface PacketInfo {
  /** The SI 13 rest octets as they came (TS 44.018 10.5.2.37b). */
  readonly restOctets: Octets;
  /** The routing area code. */
  readonly rac: number;
}

/** Undefined if the rest octets are empty, or refer to a PBCCH, which no network has used since release 9. */
export function readPacketInfo(restOctets: Octets): PacketInfo | undefined {
  let at = 0;
  const bits = (count: number): number => {
    if (at + count > 8 * restOctets.length) throw new Malformed('the SI 13 rest octets end early');
    let value = 0;
    for (; count > 0; count--, at++) value = (value << 1) | (((restOctets[at >> 3] ?? 0) >> (7 - (at & 7))) & 1);
    return value;
  };
  const skipList = (width: number): void => {
    while (bits(1)) bits(width);
  };
  if (!bits(1)) return undefined;
  bits(7);
  if (bits(1)) {
    // The change mark, and a GPRS mobile allocation (TS 44.060 12.10a).
    bits(8);
    skipList(4);
    if (bits(1)) skipList(6);
    else bits(bits(6) + 1);
  }
  return bits(1) ? undefined : { restOctets, rac: bits(8) };
}
