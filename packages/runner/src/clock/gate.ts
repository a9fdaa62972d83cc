/** Lets any number in that want the same, first come first served, and changes over when the last has left. */
export class Gate<T> {
  readonly #queue: { readonly wanted: T; readonly admit: () => void }[] = [];
  #inside = 0;
  #current: T | undefined;

  constructor(private readonly changeTo: (wanted: T) => void) {}

  async within<Result>(wanted: T, work: () => Promise<Result>): Promise<Result> {
    await new Promise<void>((admit) => {
      this.#queue.push({ wanted, admit });
      this.#admit();
    });
    try {
      return await work();
    } finally {
      this.#inside--;
      this.#admit();
    }
  }

  #admit(): void {
    for (let [next] = this.#queue; next; [next] = this.#queue) {
      if (this.#inside === 0) this.changeTo((this.#current = next.wanted));
      else if (next.wanted !== this.#current) return;
      this.#inside++;
      this.#queue.shift();
      next.admit();
    }
  }
}
