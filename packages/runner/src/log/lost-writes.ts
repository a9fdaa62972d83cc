import { messageOf } from '@cellrig/core';

const NAMED = 3;

/** The logs and reports of a run that could not be written in full. A run that has any has not passed. */
export class LostWrites {
  readonly #causes = new Map<string, string>();

  add(file: string, error: unknown): void {
    if (!this.#causes.has(file)) this.#causes.set(file, messageOf(error));
  }

  /** A sentence for each cause: a full disk fails every file alike. */
  describe(): string[] {
    const files = new Map<string, string[]>();
    for (const [file, message] of this.#causes) {
      // Node appends the call and its path.
      const cause = message.replace(/^(E[A-Z]+: [^,]+),.*/s, '$1');
      if (!files.get(cause)?.push(file)) files.set(cause, [file]);
    }
    return [...files].map(([cause, names]) => {
      const more = names.length > NAMED ? ` and ${names.length - NAMED} more` : '';
      return `cannot write ${names.slice(0, NAMED).join(', ')}${more}: ${cause}`;
    });
  }
}
