import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import {
  CellrigError,
  codeOf,
  messageOf,
  type ConformanceSubject as Subject,
  type ConformanceSuite,
  type Context,
} from '@cellrig/core';
import { isCellrigError } from '@cellrig/core/internal';
import type { TestEnv } from '@cellrig/runner';
import type { TestContext } from '@cellrig/runner/internal';
import { watchForRemains } from './remains.js';
import type { Order } from './rig.js';

const POLL_MS = 20;

/** What the runner's context has beyond the one that drivers know. */
export type RunnerContext = Context & Pick<TestContext, 'lab' | 'lifetime' | 'log'>;

/** A verdict of ours, as opposed to an error of the driver's. */
class Breach extends Error {}

/** One test of a driver. */
export class Exercise {
  /** Never rejects. It may outlast its test, which a driver can end at any time. */
  readonly performed: Promise<void>;
  readonly #remains = watchForRemains();
  readonly #faults: string[] = [];
  /** Failures of the test that are accounted for. */
  readonly #known = new Set<unknown>();
  /** The check that a fault counts against. */
  #check = 'set-up';

  constructor(
    private readonly order: Order,
    private readonly suite: ConformanceSuite,
    private readonly tenv: TestEnv,
    private readonly context: RunnerContext,
  ) {
    this.performed = this.#perform().catch((error: unknown) => {
      this.#known.add(error);
      this.#faults.push(`${this.#check}: ${messageOf(error)}`);
    });
  }

  /** To be asked once the test has ended. */
  async faults(): Promise<string[]> {
    const { exercise, timeout } = this.order;
    await this.performed;
    const failures = this.context.lifetime.failures
      .filter((error) => !this.#known.has(error))
      // Broken equipment may well refuse its clean-up too.
      .filter((error) => exercise !== 'failure during start' || !isCellrigError(error));
    const remains = await this.#remains(timeout);
    return [
      ...this.#faults,
      ...failures.map((error) => `${exercise}: the test or its clean-up failed: ${messageOf(error)}`),
      ...remains.map((thing) => `nothing left behind: after "${exercise}" there is still ${thing}`),
    ];
  }

  async #perform(): Promise<void> {
    const { exercise } = this.order;
    if (exercise === 'failure during start') return this.#failToStart();
    const subject = await this.#step('making the driver and its peer', () => this.#subject());
    if (exercise === 'end during start') return this.#endDuringStart(subject);

    this.#check = 'start';
    await this.#start(subject);
    this.#check = 'ready';
    await this.#expectState(subject, true);
    // The first exercise leaves stopping to the end of its test, as most tests do.
    if (exercise === 'start') return;

    for (const check of ['stop', 'stop twice']) {
      this.#check = check;
      await this.#step(subject.names.stop, () => subject.stop());
      await this.#expectState(subject, false);
    }
  }

  async #failToStart(): Promise<void> {
    let subject: Subject | undefined;
    try {
      subject = await this.#step('making the driver and its peer', () => this.#subject());
      this.#check = 'failure during start';
      await this.#start(subject);
      if (subject.awaitsReadiness ?? subject.isPrompt)
        throw new Breach(`${subject.names.start} resolved: it does not wait until the equipment is ready`);
      await this.#expectState(subject, true);
      throw new Breach('the broken equipment came up');
    } catch (error) {
      // A driver may find the fault as early as when it is made, but a mistake in the settings shows nothing.
      if (['invalid', 'no-driver'].includes(codeOf(error) ?? '') && !subject) throw error;
      this.#check = 'failure during start';
      if (error instanceof Breach) throw new Breach(`no error was raised, and ${error.message}`);
      requireExplained(error, 'the driver');
    }
    if (!subject || this.context.signal.aborted) return;
    const { names, stop } = subject;
    await this.#step(names.stop, stop).catch((error: unknown) =>
      requireExplained(error, `the ${names.stop} that followed`),
    );
  }

  async #endDuringStart(subject: Subject): Promise<void> {
    this.#check = 'end during start';
    // Once its test is over, a start may end in any way, so long as it ends.
    const starting = subject.start().catch(() => undefined);
    await nextTurn();
    const interruption = new CellrigError('interrupted', 'the test is ended on purpose');
    this.#known.add(interruption);
    this.context.fail(interruption);
    await this.#step(subject.names.start, () => starting);
  }

  #subject(): Promise<Subject> {
    const { conf, peerModule } = this.order;
    const makePeer = async (device: unknown): Promise<unknown> => {
      try {
        const peer = (await import(pathToFileURL(peerModule ?? '').href)) as {
          default: (...args: unknown[]) => unknown;
        };
        return await peer.default(this.tenv, device);
      } catch (error) {
        throw new CellrigError('invalid', `the rig's peer failed: ${messageOf(error)}`);
      }
    };
    return this.suite(
      this.context,
      conf,
      peerModule === undefined ? undefined : (makePeer as Parameters<ConformanceSuite>[2]),
    );
  }

  #start(subject: Subject): Promise<void> {
    return this.#step(subject.names.start, () => subject.start());
  }

  async #expectState(subject: Subject, up: boolean): Promise<void> {
    const { names, isPrompt } = subject;
    const { timeout } = this.order;
    const deadline = Date.now() + timeout * 1000;
    while ((await this.#step(names.state, () => subject.isUp())) !== up) {
      this.context.signal.throwIfAborted();
      const after = `${isPrompt ? 'right' : `${timeout} s`} after ${up ? names.start : names.stop}`;
      if (isPrompt || Date.now() > deadline) throw new Breach(`${names.state} is ${!up} ${after}`);
      await sleep(POLL_MS);
    }
  }

  /** Unlike the context's waits, this lasts beyond the end of the test. */
  async #step<T>(what: string, action: () => T | Promise<T>): Promise<T> {
    const { timeout } = this.order;
    let timer: NodeJS.Timeout | undefined;
    const late = new Promise<never>((_, reject) => {
      timer = setTimeout(() => reject(new Breach(`${what} did not end within ${timeout} s`)), timeout * 1000);
    });
    try {
      return await Promise.race([action(), late]);
    } finally {
      clearTimeout(timer);
    }
  }
}

function requireExplained(error: unknown, what: string): void {
  if (error instanceof Breach) throw error;
  if (!isCellrigError(error)) throw new Breach(`${what} raised ${String(error)}, which is no CellrigError`);
}
