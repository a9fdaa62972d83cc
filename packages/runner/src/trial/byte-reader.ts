/** The unit of a tar stream. */
export const BLOCK = 512;

export const padding = (size: number): number => (BLOCK - (size % BLOCK)) % BLOCK;

/** Takes so many bytes at a time from a stream of chunks, or fewer at its end. */
export class ByteReader {
  /** Whether more was asked for than there was. */
  hasRunOut = false;
  readonly #chunks: AsyncIterator<Buffer, unknown>;
  #held: Buffer = Buffer.alloc(0);

  constructor(source: AsyncIterable<Buffer>) {
    this.#chunks = source[Symbol.asyncIterator]();
  }

  async *pass(count: number): AsyncGenerator<Buffer> {
    while (count > 0) {
      if (this.#held.length === 0) {
        const next = await this.#chunks.next();
        if (next.done) {
          this.hasRunOut = true;
          return;
        }
        this.#held = next.value;
      }
      const piece = this.#held.subarray(0, count);
      this.#held = this.#held.subarray(piece.length);
      count -= piece.length;
      yield piece;
    }
  }

  async read(count: number): Promise<Buffer> {
    const pieces: Buffer[] = [];
    for await (const piece of this.pass(count)) pieces.push(piece);
    return Buffer.concat(pieces);
  }
}
