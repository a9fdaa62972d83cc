import type { BitArray } from '../codec/bit-array.js';
import type { SoftBits } from './bits.js';

// The polynomials of TS 45.003 annex B. Bit n stands for the nth power of D.
export const G0 = 0b11001;
export const G1 = 0b11011;
export const G2 = 0b10101;
export const G3 = 0b11111;
export const G4 = 0b1101101;
export const G5 = 0b1010011;
export const G6 = 0b1011111;

export function parityOf(word: number): number {
  word ^= word >>> 16;
  word ^= word >>> 8;
  word ^= word >>> 4;
  return (0x6996 >> (word & 15)) & 1;
}

interface Options {
  /** The positions of the coded bits that are not sent. */
  readonly punctured?: readonly number[];
  /** The polynomial that a recursive code divides by. */
  readonly feedback?: number;
}

/** A convolutional code for blocks of one length, whose tail brings the register back to 0. */
export class ConvolutionalCode {
  /** Of a coded block. */
  readonly size: number;
  readonly #memory: number;
  readonly #rate: number;
  readonly #feedback: number;
  /** The coded bits for each content of the register, whose lowest bit is the newest. */
  readonly #outputs: Uint8Array;
  readonly #sent: Uint8Array;

  constructor(
    private readonly length: number,
    polynomials: readonly number[],
    { punctured = [], feedback = 1 }: Options = {},
  ) {
    this.#memory = 31 - Math.clz32(Math.max(...polynomials));
    this.#rate = polynomials.length;
    this.#feedback = feedback;
    this.#outputs = new Uint8Array(2 << this.#memory).map((_, register) =>
      polynomials.reduce((bits, polynomial, index) => bits | (parityOf(register & polynomial) << index), 0),
    );
    this.#sent = new Uint8Array((length + this.#memory) * this.#rate).fill(1);
    for (const position of punctured) this.#sent[position] = 0;
    this.size = this.#sent.length - punctured.length;
  }

  encode(bits: BitArray): BitArray {
    const coded = new Uint8Array(this.size);
    const mask = this.#outputs.length - 1;
    for (let step = 0, register = 0, position = 0, at = 0; at < coded.length; step++) {
      register = (register << 1) & mask;
      if (step < this.length) register |= (bits[step] ?? 0) ^ parityOf(register & this.#feedback);
      const output = this.#outputs[register] ?? 0;
      for (let bit = 0; bit < this.#rate; bit++) if (this.#sent[position++]) coded[at++] = (output >> bit) & 1;
    }
    return coded;
  }

  /** The likeliest block, by Viterbi's algorithm. */
  decode(soft: SoftBits): BitArray {
    const outputs = this.#outputs;
    const states = 1 << this.#memory;
    const steps = this.length + this.#memory;
    const oldestBits = new Uint8Array(steps * states);
    const gains = new Int32Array(1 << this.#rate);
    let scores = new Int32Array(states).fill(-(1 << 20), 1);
    let next = new Int32Array(states);

    for (let step = 0, position = 0, at = 0; step < steps; step++) {
      // What each output would gain over the one of all noughts.
      for (let bit = 0; bit < this.#rate; bit++) {
        const value = this.#sent[position++] ? (soft[at++] ?? 0) : 0;
        for (let lower = 0; lower < 1 << bit; lower++) gains[lower | (1 << bit)] = (gains[lower] ?? 0) - value;
      }
      for (let state = 0; state < states; state++) {
        const viaNought = (scores[state >> 1] ?? 0) + (gains[outputs[state] ?? 0] ?? 0);
        const viaOne = (scores[(state | states) >> 1] ?? 0) + (gains[outputs[state | states] ?? 0] ?? 0);
        next[state] = Math.max(viaNought, viaOne);
        oldestBits[step * states + state] = viaOne > viaNought ? 1 : 0;
      }
      const spent = scores;
      scores = next;
      next = spent;
    }

    const bits = new Uint8Array(this.length);
    for (let step = steps - 1, state = 0; step >= 0; step--) {
      const register = state | (oldestBits[step * states + state] ? states : 0);
      if (step < this.length) bits[step] = parityOf(register & this.#feedback);
      state = register >> 1;
    }
    return bits;
  }
}
