/** Adds up streams of samples that arrive in pieces of any size. */
export class SampleSum {
  readonly #queues: ReadonlyMap<string, Float32Array[]>;
  #onArrival: (() => void) | undefined;

  constructor(sources: readonly string[]) {
    this.#queues = new Map(sources.map((source) => [source, []]));
  }

  /** Takes a source's next piece, and never writes to it. Pieces of other sources are passed over. */
  add(source: string, samples: Float32Array): void {
    if (samples.length > 0) this.#queues.get(source)?.push(samples);
    this.#onArrival?.();
  }

  /** The next piece of the sum, once every source has got that far. */
  async next(): Promise<Float32Array> {
    const queues = [...this.#queues.values()];
    while (queues.some((queue) => queue.length === 0))
      await new Promise<void>((resolve) => (this.#onArrival = resolve));

    const length = Math.min(...queues.map(([head]) => head?.length ?? 0));
    return queues
      .map((queue) => take(queue, length))
      .reduce((total, piece) => {
        const sum = new Float32Array(length);
        for (let i = 0; i < length; i++) sum[i] = (total[i] ?? 0) + (piece[i] ?? 0);
        return sum;
      });
  }
}

function take(queue: Float32Array[], length: number): Float32Array {
  const head = queue.shift() ?? new Float32Array();
  if (head.length > length) queue.unshift(head.subarray(length));
  return head.subarray(0, length);
}
