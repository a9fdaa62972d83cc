/** A stream of samples that is written and read in pieces of any size. It never changes a piece. */
export class SampleQueue {
  readonly #pieces: Float32Array[] = [];
  #length = 0;

  get length(): number {
    return this.#length;
  }

  push(samples: Float32Array): void {
    if (samples.length > 0) this.#pieces.push(samples);
    this.#length += samples.length;
  }

  take(length = this.#length): Float32Array {
    if (length > this.#length) throw new RangeError(`${length} samples were asked for, and ${this.#length} are queued`);
    if (length <= (this.#pieces[0]?.length ?? 0)) return this.#shift(length);
    const joined = new Float32Array(length);
    for (let filled = 0; filled < length;) {
      const piece = this.#shift(length - filled);
      joined.set(piece, filled);
      filled += piece.length;
    }
    return joined;
  }

  #shift(most: number): Float32Array {
    const head = this.#pieces.shift() ?? new Float32Array();
    if (head.length > most) this.#pieces.unshift(head.subarray(most));
    const piece = head.subarray(0, most);
    this.#length -= piece.length;
    return piece;
  }
}
