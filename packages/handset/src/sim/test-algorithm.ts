import { octets, xor, type Octets } from '../codec/octets.js';
import { rotate, type UmtsFunctions } from './algorithm.js';

/** The algorithm of test USIMs, known as XOR (TS 34.108 8.1.2). */
export function testAlgorithm(k: Octets, rand: Octets): UmtsFunctions {
  const xdout = xor(k, rand);
  const ak = xdout.subarray(3, 9);
  const mac = (sqn: Octets, amf: Octets): Octets => xor(octets(sqn, amf), xdout);
  return { res: xdout, ck: rotate(xdout, 1), ik: rotate(xdout, 2), ak, mac, resyncAk: ak, resyncMac: mac };
}
