import { createHmac } from 'node:crypto';
import { octets, Reader, same, uint, xor, type Octets } from '../codec/octets.js';
import { HandsetError } from '../errors.js';
import { toGsm, type GsmAnswer, type UmtsFunctions } from './algorithm.js';
import { comp128v1 } from './comp128.js';
import { milenage } from './milenage.js';
import { testAlgorithm } from './test-algorithm.js';

export interface SimData {
  readonly imsi: string;
  /** 32 hexadecimal digits. A SIM without a key fails every authentication. */
  readonly ki?: string;
  /** 32 hexadecimal digits, for milenage. */
  readonly opc?: string;
  /** Default: comp128v1. */
  readonly algorithm?: 'xor' | 'comp128v1' | 'milenage';
}

export type SimAnswer =
  | { readonly type: 'response'; readonly response: Octets; readonly kc: Octets; readonly kc128?: Octets }
  /** The network has not proved that it knows the key. */
  | { readonly type: 'mac-failure' }
  /** The challenge is not fresh. `auts` tells the network from where to count on. */
  | { readonly type: 'sync-failure'; readonly auts: Octets };

/** TS 33.102 C.3.2: the low bits of a sequence number choose which of several counters it is compared with. */
const COUNTERS = 32;

function keyOf(name: string, text: string): Octets {
  if (!/^[0-9a-f]{32}$/i.test(text))
    throw new HandsetError('invalid', `the SIM's ${name} must be 32 hexadecimal digits`);
  return octets(Buffer.from(text, 'hex'));
}

export class Sim {
  readonly imsi: string;
  readonly #algorithm: SimData['algorithm'];
  readonly #ki: Octets;
  readonly #opc: Octets;
  readonly #accepted = new Map<number, number>();

  constructor({ imsi, ki = '0'.repeat(32), opc, algorithm = 'comp128v1' }: SimData) {
    if (!/^\d{6,15}$/.test(imsi))
      throw new HandsetError('invalid', `${JSON.stringify(imsi)} is not an IMSI of 6 to 15 digits`);
    this.imsi = imsi;
    this.#algorithm = algorithm;
    this.#ki = keyOf('ki', ki);
    this.#opc = algorithm === 'milenage' ? keyOf('opc', opc ?? '') : octets();
  }

  /** TS 22.011 4.2 leaves the choice to the operator, and the IMSI's last digit is the custom. */
  get accessClass(): number {
    return Number(this.imsi.at(-1));
  }

  /** With `autn`, the challenge is a UMTS one. A SIM that is no USIM does not look at it. */
  authenticate(rand: Octets, autn?: Octets): SimAnswer {
    if (this.#algorithm === 'comp128v1') return gsmResponse(comp128v1(this.#ki, rand));
    const functions = this.#algorithm === 'xor' ? testAlgorithm(this.#ki, rand) : milenage(this.#ki, this.#opc, rand);
    return autn ? this.#verify(functions, new Reader(autn)) : gsmResponse(toGsm(functions));
  }

  /** TS 33.102 6.3.3 */
  #verify(functions: UmtsFunctions, autn: Reader): SimAnswer {
    const sqn = xor(autn.take(6), functions.ak);
    if (!same(functions.mac(sqn, autn.take(2)), autn.take(8))) return { type: 'mac-failure' };

    const number = new Reader(sqn).uint(6);
    // TS 34.108 8.1.2.2: a test USIM takes any sequence number.
    if (this.#algorithm === 'milenage' && number <= (this.#accepted.get(number % COUNTERS) ?? -1)) {
      const highest = uint(Math.max(...this.#accepted.values()), 6);
      const auts = octets(xor(highest, functions.resyncAk), functions.resyncMac(highest, octets(0, 0)));
      return { type: 'sync-failure', auts };
    }
    this.#accepted.set(number % COUNTERS, number);
    // TS 33.102 B.5
    const kc128 = createHmac('sha256', octets(functions.ck, functions.ik))
      .update(octets(0x32))
      .digest()
      .subarray(0, 16);
    return { type: 'response', response: functions.res, kc: toGsm(functions).kc, kc128 };
  }
}

function gsmResponse({ sres, kc }: GsmAnswer): SimAnswer {
  return { type: 'response', response: sres, kc };
}
