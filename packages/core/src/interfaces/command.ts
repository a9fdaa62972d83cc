import type { Logger } from '../base/logger.js';
import type { Loader } from './definitions.js';
import type { LabView } from './lab-view.js';

/** One call of a plugin's command. */
export interface CommandCall {
  /** The words after the command's name that are no options. */
  readonly args: readonly string[];
  /** By long name in camelCase: the value, or true for an option that takes none. */
  readonly options: Readonly<Record<string, string | boolean | undefined>>;
  /** Writes to stderr. */
  readonly log: Logger;
  /** Writes a line of the command's result to stdout. */
  readonly print: (text: string) => void;
  /** Reads the lab that `-c` names. */
  readonly lab: () => Promise<LabView>;
}

/** A command of `cellrig`. Each also takes `-c` and `--help`. */
export interface CommandDefinition {
  readonly description: string;
  /** What each means, by its form: `<label>`, `[dirs...]`. */
  readonly arguments?: Readonly<Record<string, string>>;
  /** What each means, by its form: `--json`, `-p, --port <number>`. */
  readonly options?: Readonly<Record<string, string>>;
  /** For `--help`: what each command line does. */
  readonly examples?: Readonly<Record<string, string>>;
  /** The function resolves to the exit status, or to nothing for 0. */
  readonly load: Loader<(call: CommandCall) => Promise<number | undefined> | Promise<void>>;
}
