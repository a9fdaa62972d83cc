import type { z } from 'zod';
import type { ConfigSection, DriverKind, Fragment, ResourceClass } from './definitions.js';
import type { RunNodeConf } from './run-node.js';
import type { LiteralMapping } from '../tree/tree.js';
import type { Host } from './host.js';
import type { Logger } from '../base/logger.js';
import type { Process, Program } from './process.js';
import type { Trial } from './trial.js';

export interface WaitOptions {
  /** Seconds. Default: 300. */
  readonly timeout?: number;
  /** Seconds between polls. Default: from 5 ms, growing to 100 ms. */
  readonly timestep?: number;
  /** For a program's start or end, which no faster clock speeds up: the seconds are real under `--speed` too. */
  readonly realTime?: boolean;
  /** What is known about why the wait is not over. Added to the failure, at the test's own timeout too. */
  readonly explain?: () => string | undefined | Promise<string | undefined>;
}

export interface Capture {
  /** The directory whose `pcap/` receives the file. */
  readonly dir: string;
  /** The file's name, without extension. */
  readonly name: string;
  /** In pcap-filter(7) syntax. */
  readonly filter: string;
  readonly host?: Host;
}

export type Kpi = string | number | boolean | readonly Kpi[] | Kpis;
export interface Kpis {
  readonly [name: string]: Kpi;
}

/** What a driver can ask of the test that it serves. All that it acquires here ends with that test, last first. */
export interface Context {
  readonly log: Logger;
  readonly trial: Trial;
  /** Aborts, with the failure as its reason, when the test is over. Clean-ups run after that. */
  readonly signal: AbortSignal;
  readonly localHost: Host;

  /** Takes the first unused reserved entry of a class that matches, and makes its driver. */
  take<Instance>(resourceClass: ResourceClass<Instance>, specifics?: LiteralMapping): Promise<Instance>;
  /** Makes the driver of something that is not reserved, such as a power strip, from its settings. */
  create<Instance>(kind: DriverKind<Instance>, conf: LiteralMapping): Promise<Instance>;
  /** The plugin's defaults, then defaults.conf, then `config:`. */
  config<Schema extends Fragment>(section: ConfigSection<Schema>): z.output<Schema>;
  /** The next value of a counter that all runs on the lab share. `count` is for a counter that gives out blocks. */
  next(counter: string, count?: number): Promise<string>;
  /** The host of a run node; the local one without. Equal nodes give the same host. */
  host(node?: Partial<RunNodeConf>): Promise<Host>;

  /** Makes a new directory in the test's run directory. A name that is taken gets a number. */
  directory(name: string): string;
  /** A program that is not launched yet. */
  process(program: Program): Process;
  /** Launches a daemon: if it ends by itself, the test fails at once. */
  launch(program: Program): Promise<Process>;
  /** Runs a command to its end. Rejects, with its last lines, on a status other than 0. */
  run(program: Program): Promise<Process>;
  /**
   * Records packets until the test ends. Resolves when recording has begun. A file may be asked for again: with the
   * same filter its recording goes on, and with another it begins anew.
   */
  capture(capture: Capture): Promise<void>;

  /** Polls until the condition gives a truthy value, and resolves to that. `what` completes "waiting for: …". */
  wait<T>(what: string, condition: () => T | Promise<T>, options?: WaitOptions): Promise<Exclude<T, Falsy>>;
  /** Waits for an event under the same rules as `wait`: named, with a timeout, and ended by a failure. */
  until<T>(what: string, event: Promise<T>, options?: WaitOptions): Promise<T>;
  sleep(seconds: number): Promise<void>;

  /** Runs when the test ends, however it ends. A clean-up may still launch programs and wait. */
  defer(cleanup: () => unknown): void;
  /** Fails the test at once, from outside its flow of control. */
  fail(error: unknown): void;
  /** One value per test and key, for drivers that share a socket or a daemon. */
  shared<T>(key: string, make: () => T): T;
  /** Merges KPIs into the test's report, by top-level name. */
  addKpis(kpis: Kpis): void;
  /** Masks a text in all logs and reports from now on. Keys that a schema marks as secret are masked already. */
  conceal(secret: string): void;
}

type Falsy = false | null | undefined;
