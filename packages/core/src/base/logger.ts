export type LogLevel = 'err' | 'log' | 'dbg';

/** Writes to the run's log and, by level, to the console. Secrets are masked. */
export interface Logger {
  err(...parts: unknown[]): void;
  log(...parts: unknown[]): void;
  dbg(...parts: unknown[]): void;
  /** A logger whose lines carry this name. */
  child(name: string): Logger;
}
