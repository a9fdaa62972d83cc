/** The base stations that an AMF or MME has, by its log. */
export class Peers {
  readonly #connected = new Set<string>();
  readonly #refusals = new Map<string, string>();
  #latest = '';
  #reasonFollows = false;

  read(line: string): void {
    const accepted = /(?:gNB-N2|eNB-S1) accepted\[([^\]]+)\]/.exec(line)?.[1];
    if (accepted !== undefined) {
      this.#connected.add((this.#latest = accepted));
      this.#refusals.delete(accepted);
    }
    if (this.#reasonFollows) this.#refusals.set(this.#latest, line.replace(/^.*WARNING: +| \(\S+:\d+\)$/g, ''));
    // The refusal names nobody, and follows the connection at once.
    this.#reasonFollows = /(NG|S1)-Setup failure:/.test(line);
    if (this.#reasonFollows) this.#connected.delete(this.#latest);
    // This is how Open5GS words any end of an association.
    this.#connected.delete(/(?:gNB-N2|eNB-S1)\[([^\]]+)\] connection refused/.exec(line)?.[1] ?? '');
  }

  has(addr: string): boolean {
    return this.#connected.has(addr);
  }

  /** In Open5GS's words, why a base station's latest setup was refused. */
  refusalOf(addr: string): string | undefined {
    return this.#refusals.get(addr);
  }

  clear(): void {
    this.#refusals.clear();
    this.#connected.clear();
  }
}
