import type { ArchiveDefinition } from '../plugin/definitions.js';
import type { Logger } from './logger.js';

export interface DemoRequest {
  /** The user's own trial. Without it, the lab brings one. */
  readonly trialDir?: string;
  /** Searched before the stock suites. */
  readonly suitesDirs: readonly string[];
  /** How many combinations may run at once. */
  readonly jobs: number;
  /** What the installed plugins take from a trial. */
  readonly archives: readonly ArchiveDefinition[];
  readonly log: Logger;
}

export interface DemoSetup {
  readonly mainConf: string;
  readonly trialDir: string;
  /** A command that runs the rest of its arguments inside the lab's private network. */
  readonly enter: readonly string[];
  readonly env: Readonly<Record<string, string>>;
  dispose(): Promise<void>;
}

/** The lab that `cellrig demo` runs on. */
export type DemoLab = (request: DemoRequest) => Promise<DemoSetup>;
