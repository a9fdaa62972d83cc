import { join } from 'node:path';
import type { Ladder } from '@cellrig/core';
import type { TestResult } from '../results.js';
import { filesOf } from './files.js';
import { mergeCaptures } from './pcap.js';
import { parseSignalling, tsharkArguments, type Signalling } from './signalling.js';
import { Tshark } from './tshark.js';

/** Each tshark takes some 150 MB, and what it has read stays in memory until the page is written. */
const AHEAD = { atOnce: 2, messages: 100_000 };

/** Reads the signalling in tests' captures. What it can, it reads while later tests run, so that the page is soon done. */
export class Dissector {
  /** By the test's directory. */
  readonly #readAhead = new Map<string, Promise<Signalling | undefined>>();
  readonly #busy = new Set<Tshark>();
  #spare: Tshark | undefined;
  #messages = 0;
  #closed = false;

  constructor(
    private readonly runDir: string,
    private readonly ladders: () => Promise<readonly Ladder[]>,
  ) {}

  /** A test has begun to capture. */
  prepare(): void {
    if (process.env.CELLRIG_READ_AHEAD === '0') return;
    const start = (ladders: readonly Ladder[]): void => {
      if (this.#hasRoom()) this.#spare ??= new Tshark(tsharkArguments(ladders), { besideTests: true });
    };
    // A ladder that cannot be loaded is for `read` to report.
    this.ladders().then(start, () => undefined);
  }

  /** A test has ended. */
  readAhead(test: TestResult): void {
    const dir = test.details?.dir;
    if (!this.#spare || dir === undefined || this.#readAhead.has(dir)) return;
    const reading = this.read(test);
    this.#readAhead.set(dir, reading);
    reading.then((found) => (this.#messages += found?.messages.length ?? 0)).catch(() => undefined);
  }

  /** Undefined without captures, and without tshark. */
  async read({ details, pace }: TestResult): Promise<Signalling | undefined> {
    if (!details) return undefined;
    const known = this.#readAhead.get(details.dir);
    if (known) return known;
    const captures = filesOf(this.runDir, details.dir).filter((file) => file.endsWith('.pcap'));
    const merged = mergeCaptures(
      captures.map((file) => join(this.runDir, file)),
      pace?.speed,
    );
    if (!merged) return undefined;

    const ladders = await this.ladders();
    if (this.#closed) return undefined;
    const tshark = this.#spare ?? new Tshark(tsharkArguments(ladders));
    this.#spare = undefined;
    this.#busy.add(tshark);
    const output = await tshark.read(merged.capture).finally(() => this.#busy.delete(tshark));
    const programs = details.processes.map(({ name }) => name);
    return output === undefined ? undefined : { ...parseSignalling(output, ladders, programs), whole: merged.whole };
  }

  /** Ends every tshark. Nothing more is read. */
  close(): void {
    this.#closed = true;
    for (const tshark of [this.#spare, ...this.#busy]) tshark?.kill();
  }

  #hasRoom(): boolean {
    return !this.#closed && this.#busy.size < AHEAD.atOnce && this.#messages < AHEAD.messages;
  }
}
