/** The base stations that an AMF or MME has, by its log. */
export class Peers {
  readonly #connected = new Set<string>();
  #latest = '';

  read(line: string): void {
    const accepted = /(?:gNB-N2|eNB-S1) accepted\[([^\]]+)\]/.exec(line)?.[1];
    if (accepted !== undefined) this.#connected.add((this.#latest = accepted));
    // The refusal names nobody, and follows the connection at once.
    if (/(NG|S1)-Setup failure/.test(line)) this.#connected.delete(this.#latest);
    // This is how Open5GS words any end of an association.
    this.#connected.delete(/(?:gNB-N2|eNB-S1)\[([^\]]+)\] connection refused/.exec(line)?.[1] ?? '');
  }

  has(addr: string): boolean {
    return this.#connected.has(addr);
  }

  clear(): void {
    this.#connected.clear();
  }
}
