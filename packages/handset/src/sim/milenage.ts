import { createCipheriv } from 'node:crypto';
import { octets, xor, type Octets } from '../codec/octets.js';
import { rotate, type UmtsFunctions } from './algorithm.js';

/** TS 35.206 4.1, with the standard rotations and constants. */
export function milenage(k: Octets, opc: Octets, rand: Octets): UmtsFunctions {
  const encrypt = (block: Octets): Octets => octets(createCipheriv('aes-128-ecb', k, null).update(block));
  const finish = (block: Octets): Octets => xor(encrypt(block), opc);
  const temp = encrypt(xor(rand, opc));

  const out1 = (sqn: Octets, amf: Octets): Octets => finish(xor(temp, rotate(xor(octets(sqn, amf, sqn, amf), opc), 8)));
  const out = (rotation: number, constant: number): Octets =>
    finish(xor(rotate(xor(temp, opc), rotation), octets(new Uint8Array(15), constant)));
  const out2 = out(0, 1);
  return {
    res: out2.subarray(8),
    ak: out2.subarray(0, 6),
    ck: out(4, 2),
    ik: out(8, 4),
    resyncAk: out(12, 8).subarray(0, 6),
    mac: (sqn, amf) => out1(sqn, amf).subarray(0, 8),
    resyncMac: (sqn, amf) => out1(sqn, amf).subarray(8),
  };
}
