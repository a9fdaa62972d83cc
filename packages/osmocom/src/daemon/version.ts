/** The release of an Osmocom program, which decides the syntax of its config. */
export class Version {
  readonly #numbers: readonly number[] | undefined;
  readonly #text: string;

  /** Reads the output of `--version`: `OsmoBSC version 1.9.0`, or `1.9.0.29-b44c` for the 29th commit after it. */
  constructor(output: string) {
    this.#text = /^\S+ version (\S+)/m.exec(output)?.[1] ?? 'UNKNOWN';
    this.#numbers = /^\d+(\.\d+)+/.exec(this.#text)?.[0].split('.').map(Number);
  }

  /** A build that names no release comes from a checkout without tags, and counts as the newest. */
  atLeast(...release: readonly number[]): boolean {
    const numbers = this.#numbers;
    if (!numbers) return true;
    return (release.map((wanted, index) => (numbers[index] ?? 0) - wanted).find((gap) => gap !== 0) ?? 0) >= 0;
  }

  toString(): string {
    return this.#text;
  }
}
