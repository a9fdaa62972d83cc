import type { Logger } from '../base/logger.js';

export interface DemoRequest {
  /** A directory that the lab may keep files in. Parallel demos share it. */
  readonly cacheDir: string;
  /** The package names of the installed plugins. */
  readonly plugins: readonly string[];
  /** The names of the trial's archives. */
  readonly archives: readonly string[];
  /** Searched before the stock suites. */
  readonly suitesDirs: readonly string[];
  /** The combinations that the user asked for. Undefined leaves the choice to the lab. */
  readonly combinations: readonly string[] | undefined;
  /** How many combinations may run at once. */
  readonly jobs: number;
  readonly log: Logger;
}

/** The lab that `cellrig demo` runs on. */
export interface DemoLab {
  /** Resolves to a command that runs the rest of its arguments in a new private network, as a child of this process. */
  network(request: Pick<DemoRequest, 'cacheDir' | 'log'>): Promise<string[]>;
  /** Writes the lab's files, and resolves to its main.conf. Its addresses exist only in that network. */
  mainConf(request: DemoRequest): Promise<string>;
}
