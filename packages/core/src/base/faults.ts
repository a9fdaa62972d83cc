import { CellrigError, isCellrigError } from './errors.js';

const SHOWN = 50;

class FaultList extends CellrigError {
  constructor(readonly faults: readonly [CellrigError, ...CellrigError[]]) {
    const more = faults.length > SHOWN ? [`… and ${faults.length - SHOWN} more`] : [];
    super(faults[0].code, [...faults.slice(0, SHOWN).map(({ message }) => message), ...more].join('\n'));
  }
}

/** Gathers faults, so that the user sees all of them at once and each only once. */
export class Faults {
  readonly #byMessage = new Map<string, CellrigError>();

  get all(): CellrigError[] {
    return [...this.#byMessage.values()];
  }

  add(error: CellrigError): void {
    for (const fault of error instanceof FaultList ? error.faults : [error]) this.#byMessage.set(fault.message, fault);
  }

  /** Runs a step, and keeps its fault instead of throwing it. */
  attempt<T>(step: () => T): T | undefined {
    try {
      return step();
    } catch (error) {
      if (!isCellrigError(error)) throw error;
      this.add(error);
      return undefined;
    }
  }

  throwIfAny(): void {
    const [first, ...others] = this.all;
    if (first) throw others.length > 0 ? new FaultList([first, ...others]) : first;
  }
}

/** Runs a step that reports into `faults`, and throws them all after it. */
export function gathering<T>(step: (faults: Faults) => T): T {
  const faults = new Faults();
  const result = step(faults);
  faults.throwIfAny();
  return result;
}
