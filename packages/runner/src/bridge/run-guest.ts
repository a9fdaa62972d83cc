import { AsyncResource } from 'node:async_hooks';
import type { Duplex } from 'node:stream';
import { CellrigError, messageOf, type Exit, type TestJob } from '@cellrig/core';
import type { TestContext } from '../context/test-context.js';
import { encode } from './codec.js';
import { markOf, type GuestProcess } from './guest-process.js';
import { onLines } from './lines.js';
import { ObjectServer } from './object-server.js';
import { CALL_FD, EVENT_FD, type GuestEvent, type Notice, type Request } from './protocol.js';

/** A guest that has not answered an abort by then is spinning or blocked. */
const ABORT_SECONDS = 3;
/** How long one callback, such as a deferred clean-up, may take once the test is over. */
const CLEANUP_SECONDS = 60;
/** A program that left the guest's process group can hold its output open for ever. */
const DRAIN_SECONDS = 1;
const LAST_LINES = 15;

export interface GuestOptions {
  /** Given to the guest beside `file`, `tenv` and `debug`. */
  readonly extras?: Readonly<Record<string, unknown>>;
  /** Sent with an abort, to a guest that can be interrupted in the middle of its code. */
  readonly abortSignal?: NodeJS.Signals;
}

/** Runs a test in a guest, as `TestRuntime.run` has to. The guest is ended after the test's other clean-ups. */
export function runGuest(job: TestJob, guest: GuestProcess, options: GuestOptions = {}): Promise<void> {
  return new GuestRun(job, guest, options).result;
}

class GuestRun {
  readonly result: Promise<void>;
  readonly #job: TestJob;
  readonly #guest: GuestProcess;
  readonly #events: Duplex;
  readonly #server = new ObjectServer((event) => this.#emit(event));
  readonly #lastLines: string[] = [];
  readonly #deadlines = new Map<number | 'abort', NodeJS.Timeout>();
  /** Callbacks that wait, after an abort, for the test's code to end. */
  readonly #held: GuestEvent[] = [];
  #end: ((failure?: Error) => void) | undefined;

  constructor(job: TestJob, guest: GuestProcess, { extras, abortSignal }: GuestOptions) {
    const { file, tenv, debug, context } = job;
    this.#job = job;
    this.#guest = guest;
    this.#events = guest.child.stdio[EVENT_FD] as Duplex;
    this.result = new Promise((resolve, reject) => {
      this.#end = (failure) => (failure ? reject(failure) : resolve());
    });

    const calls = guest.child.stdio[CALL_FD] as Duplex;
    // A spare's pipes are older than the test, yet what drivers do on its behalf must be traced to the test.
    onLines(
      calls,
      AsyncResource.bind((line: string) => this.#receive(line, calls)),
    );
    // A runtime's own tests may pass a context that has neither.
    const { localHost, waits } = context as Partial<TestContext>;
    const reaper = localHost?.reaper;
    // The guest starts up until it is first heard from.
    if (waits) calls.once('data', waits.budget.beginRealTime());
    const mark = markOf(guest);
    if (mark !== undefined) reaper?.watch(mark);
    reaper?.expect(guest.child.pid);
    const gone = this.#watch();
    context.defer(async () => {
      await this.result.catch(() => undefined);
      guest.kill('SIGKILL');
      await gone;
    });

    this.#server.publish('tenv', tenv);
    this.#emit({ op: 'run', job: encode({ ...extras, file, tenv, debug }, this.#server) });
    if (context.signal.aborted) this.#abort(abortSignal);
    else context.signal.addEventListener('abort', () => this.#abort(abortSignal), { once: true });
  }

  #emit(event: GuestEvent): void {
    if (event.op === 'invoke' && this.#job.context.signal.aborted) {
      if (this.#end) return void this.#held.push(event);
      if (!this.#job.debug) this.#deadline(event.id, CLEANUP_SECONDS, 'a clean-up of the test did not end');
    }
    this.#events.write(`${JSON.stringify(event)}\n`);
  }

  #receive(line: string, calls: Duplex): void {
    try {
      const message = JSON.parse(line) as Request | Notice;
      if (message.op === 'done') {
        this.#finish(message.error && this.#server.fromError(message.error));
      } else if (message.op === 'return') {
        clearTimeout(this.#deadlines.get(message.id));
        this.#server.returned(message.id, message);
      } else {
        calls.write(`${JSON.stringify(this.#server.answer(message))}\n`);
      }
    } catch (error) {
      this.#giveUp(new CellrigError('state', `the test wrote to descriptor ${CALL_FD}: ${messageOf(error)}`));
    }
  }

  /** Logs the guest's output. Resolves when it has ended and that is read. */
  async #watch(): Promise<void> {
    const { child, exited } = this.#guest;
    for (const stream of [child.stdout, child.stderr]) if (stream) onLines(stream, (line) => this.#output(line));
    const closed = new Promise((resolve) => child.once('close', resolve));
    const exit = await exited;

    const cutOff = (): void => child.stdio.forEach((stream) => stream?.destroy());
    // When this process has been busy, the timer is due before the pipes have had their turn.
    const timer = setTimeout(() => setImmediate(cutOff), DRAIN_SECONDS * 1000);
    if (child.stdio.some((stream) => stream && !stream.destroyed)) await closed;
    clearTimeout(timer);
    this.#giveUp(new CellrigError('process-died', [describeExit(exit), ...this.#lastLines].join('\n  | ')));
  }

  #output(line: string): void {
    this.#job.context.log.log(line);
    if (this.#lastLines.push(line) > LAST_LINES) this.#lastLines.shift();
  }

  #abort(signal: NodeJS.Signals | undefined): void {
    if (!this.#end) return;
    this.#emit({ op: 'abort', error: this.#server.toError(this.#job.context.signal.reason) });
    if (signal) this.#guest.child.kill(signal);
    this.#deadline('abort', ABORT_SECONDS, "the test's code did not stop");
  }

  #deadline(key: number | 'abort', seconds: number, what: string): void {
    const expire = (): void => this.#giveUp(new CellrigError('timeout', `${what} within ${seconds} s, and was killed`));
    this.#deadlines.set(key, setTimeout(expire, seconds * 1000).unref());
  }

  #finish(failure: Error | undefined): void {
    clearTimeout(this.#deadlines.get('abort'));
    // The test's code has ended before, so this is something that it left running.
    if (!this.#end && failure) this.#job.context.fail(failure);
    this.#end?.(failure);
    this.#end = undefined;
    for (const event of this.#held.splice(0)) this.#emit(event);
  }

  #giveUp(reason: Error): void {
    this.#guest.kill('SIGKILL');
    this.#server.close(reason);
    this.#end?.(reason);
    this.#end = undefined;
    for (const timer of this.#deadlines.values()) clearTimeout(timer);
  }
}

function describeExit({ code, signal, cause }: Exit): string {
  const how = signal ? `was killed by ${signal}` : `exited with status ${String(code)}`;
  return `the test's process ${cause ?? `${how} before the test had ended`}`;
}
