import { createHash } from 'node:crypto';
import { octets, type Octets } from '../codec/octets.js';

/** What the phone tells the network about itself, apart from the SIM. */
export class Equipment {
  readonly #serial: string;
  readonly #ciphers: readonly number[];

  /** The serial number follows from `seed`, so that a phone keeps its IMEI from run to run. */
  constructor(seed: string, ciphers: readonly number[]) {
    // TS 23.003 6.2: type allocation codes that begin with 00 are for test equipment.
    const number = createHash('sha256').update(seed).digest().readUIntBE(0, 6) % 1e12;
    this.#serial = `00${String(number).padStart(12, '0')}`;
    this.#ciphers = ciphers;
  }

  /** With the Luhn check digit (TS 23.003 annex B). */
  get imei(): string {
    const values = Array.from(this.#serial, (digit, index) => Number(digit) * (1 + (index % 2)));
    const sum = values.reduce((total, value) => total + (value > 9 ? value - 9 : value), 0);
    return `${this.#serial}${(10 - (sum % 10)) % 10}`;
  }

  /** On the air, a spare 0 takes the check digit's place. */
  get transmittedImei(): string {
    return `${this.#serial}0`;
  }

  get imeisv(): string {
    return `${this.#serial}01`;
  }

  /** Whether the phone has A5/`algorithm`. */
  supports(algorithm: number): boolean {
    return algorithm === 0 || this.#ciphers.includes(algorithm);
  }

  /** TS 24.008 10.5.1.5: release 99, no early classmark sending, and the usual power class of the band. */
  classmark1(arfcn: number): number {
    const highBand = arfcn >= 512 && arfcn <= 885;
    return 0x40 | (this.supports(1) ? 0 : 0x08) | (highBand ? 0 : 3);
  }

  /** 10.5.1.6: phase 2 supplementary services, SMS, the extended GSM band and UCS-2. */
  classmark2(arfcn: number): Octets {
    const options = (this.classmark3() ? 0x80 : 0) | 0x10 | (this.supports(3) ? 2 : 0) | (this.supports(2) ? 1 : 0);
    return octets(this.classmark1(arfcn), 0x19, options);
  }

  /** 10.5.1.7, which the phone needs only to tell of A5/4 to A5/7. */
  classmark3(): Octets | undefined {
    const bits = [4, 5, 6, 7].reduce(
      (all, algorithm) => all | (Number(this.supports(algorithm)) << (algorithm - 4)),
      0,
    );
    return bits === 0 ? undefined : octets(bits, 0, 0);
  }
}
