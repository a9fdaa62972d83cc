import { xor, type Octets } from '../codec/octets.js';

export interface GsmAnswer {
  readonly sres: Octets;
  readonly kc: Octets;
}

/** The functions of TS 33.102 6.3 for one key and one challenge. */
export interface UmtsFunctions {
  readonly res: Octets;
  readonly ck: Octets;
  readonly ik: Octets;
  readonly ak: Octets;
  /** f1 */
  mac(sqn: Octets, amf: Octets): Octets;
  /** f5* and f1* */
  readonly resyncAk: Octets;
  resyncMac(sqn: Octets, amf: Octets): Octets;
}

/** XORs all pieces of `size` octets together. */
function fold(data: Octets, size: number): Octets {
  return data.length <= size ? data : xor(data.subarray(0, size), fold(data.subarray(size), size));
}

/** The conversion functions c2 and c3 of TS 33.102 6.8.1.2. */
export function toGsm({ res, ck, ik }: UmtsFunctions): GsmAnswer {
  return { sres: fold(res, 4), kc: fold(xor(ck, ik), 8) };
}

/** Rotates towards the front, by whole octets. */
export function rotate(data: Octets, count: number): Octets {
  return data.map((_, index) => data[(index + count) % data.length] ?? 0);
}
