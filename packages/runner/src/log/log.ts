import { inspect } from 'node:util';
import { labClock, type Logger, type LogLevel } from '@cellrig/core';
import { LostWrites } from './lost-writes.js';
import { Secrets } from './secrets.js';

export interface LogRecord {
  /** Milliseconds since the epoch, on the lab's clock. */
  readonly time: number;
  readonly level: LogLevel;
  /** The combination that was running. */
  readonly scope: string;
  /** Who speaks: a program, a modem, the test. */
  readonly name: string;
  readonly text: string;
  /** Set on the lines that tell how the run goes, which is what `log_brief` has. */
  readonly milestone?: Milestone;
}

export type Milestone = 'begin' | 'passed' | 'failed' | 'skipped';
export type Sink = (record: LogRecord) => void;

/** A text that is cut short might end in the first half of a secret. */
const INSPECT = { breakLength: Infinity, maxStringLength: Infinity };

/** Masks secrets in what it is told and hands the record to its sinks. */
export class Log implements Logger {
  constructor(
    private readonly sinks: readonly Sink[],
    readonly secrets = new Secrets(),
    readonly lost = new LostWrites(),
    private readonly scope = '',
    private readonly name = '',
  ) {}

  /** A log that writes to a plain logger. */
  static over(logger: Logger): Log {
    if (logger instanceof Log) return logger;
    return new Log([({ level, name, text }) => (name ? logger.child(name) : logger)[level](text)]);
  }

  err(...parts: unknown[]): void {
    this.#write('err', parts);
  }

  log(...parts: unknown[]): void {
    this.#write('log', parts);
  }

  dbg(...parts: unknown[]): void {
    this.#write('dbg', parts);
  }

  milestone(milestone: Milestone, text: string): void {
    this.#write(milestone === 'failed' ? 'err' : 'log', [text], milestone);
  }

  child(name: string): Log {
    return new Log(this.sinks, this.secrets, this.lost, this.scope, name);
  }

  within(scope: string): Log {
    return new Log(this.sinks, this.secrets, this.lost, scope, this.name);
  }

  /** A log that writes to more sinks as well. */
  and(...sinks: Sink[]): Log {
    return new Log([...this.sinks, ...sinks], this.secrets, this.lost, this.scope, this.name);
  }

  #write(level: LogLevel, parts: readonly unknown[], milestone?: Milestone): void {
    const words = parts.map((part) => (typeof part === 'string' ? part : inspect(part, INSPECT)));
    const text = this.secrets.mask(words.join(' ').trimEnd());
    const record = { time: labClock.now(), level, scope: this.scope, name: this.name, text, milestone };
    for (const sink of this.sinks) sink(record);
  }
}

/** `14:03:07.250`, in local time like the programs' own logs. */
export function formatClock(time: number): string {
  const date = new Date(time);
  return `${date.toTimeString().slice(0, 8)}.${String(date.getMilliseconds()).padStart(3, '0')}`;
}
