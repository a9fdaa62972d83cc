import type { TestOutcome } from '@cellrig/core';

// Times are milliseconds since 1970.

/** By project, the commits that a trial was built from. */
export type Refs = Readonly<Record<string, string>>;

export interface RunRecord {
  /** The same however often, and from wherever, the run is recorded. */
  readonly key: string;
  readonly trial: string;
  readonly hostname: string;
  readonly start: number;
  readonly refs: Refs;
  /** The run directory, on that host. */
  readonly dir?: string;
}

export type ResultRecord = Omit<TestOutcome, 'dir' | 'amended'>;

/** A run with some or all of its results. */
export interface Recording {
  readonly run: RunRecord;
  readonly results: readonly ResultRecord[];
}

export interface TestName {
  readonly combination: string;
  readonly test: string;
}

export interface Run extends RunRecord {
  /**
   * The same for the runs of one build on one day. What goes wrong with a build or with the lab hits a whole round, so
   * rounds are what the analysis takes as independent.
   */
  readonly round: string;
}

/** One attempt at a test. */
export interface Result extends Pick<ResultRecord, 'start' | 'status' | 'attempt' | 'final'> {
  readonly run: Run;
  /** The run nodes and the equipment that has a driver, sorted: `modem ec20_1`. Addresses and ARFCNs are no devices. */
  readonly devices: readonly string[];
  /** The first line of a failure's message. */
  readonly cause?: string;
  /** The KPIs that are numbers, by their paths: `iperf3.dl.mbps`. */
  readonly figures: Readonly<Record<string, number>>;
}

/** A test's latest results, oldest first. */
export interface Timeline extends TestName {
  readonly id: number;
  readonly results: readonly Result[];
  /** If all of them failed: the last pass before them, and the failure that followed it. */
  readonly earlier?: readonly Result[];
}
