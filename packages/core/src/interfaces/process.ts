import type { Command, Exit, Host } from './host.js';
import type { Sysroot } from './trial.js';

export type Stream = 'stdout' | 'stderr';

export interface Program extends Command {
  /** Names it in logs and failures: `osmo-bsc`. */
  readonly name: string;
  /** The local directory that receives `stdout` and `stderr`. Default: a new one named after the program. */
  readonly dir?: string;
  /** Default: the local host, where `cwd` defaults to `dir`. */
  readonly host?: Host;
  /** Deployed to the host first. A bare `argv[0]` is then taken from its `bin/`, with `LD_LIBRARY_PATH` at its `lib/`. */
  readonly sysroot?: Sysroot;
  /** A named network namespace of the host to run in. */
  readonly netns?: string;
  /** What its ending before `terminate()` means. Default: `fail` the test. */
  readonly onExit?: 'fail' | 'respawn' | 'ignore';
  /** Default: SIGTERM. */
  readonly stopSignal?: NodeJS.Signals;
  /** Seconds from the stop signal to SIGKILL. Default: 5. */
  readonly stopTimeout?: number;
}

/** A program under supervision. It is stopped when its test ends. */
export interface Process {
  name(): string;
  pid(): number | undefined;
  isRunning(): boolean;
  /** How it ended; undefined while it runs and before it is launched. */
  exit(): Exit | undefined;

  launch(): Promise<void>;
  /** Launches it and waits for its end. Rejects, with its last lines, on a status other than 0. */
  launchSync(raiseNonsuccess?: boolean): Promise<Exit>;
  /** Waits for its end, at most `timeout` seconds if given. An end that is waited for does not fail the test. */
  wait(timeout?: number): Promise<Exit>;
  /** Stops it, with SIGKILL if it lingers. Does nothing when it is not running. */
  terminate(): Promise<void>;
  /** Sends a signal. An end that follows still counts as a death. */
  kill(signal?: NodeJS.Signals): void;
  stdinWrite(text: string): void;

  /** Calls back with each line of output from now on. Returns a function that stops that. */
  onLine(listener: (line: string, stream: Stream) => void): () => void;
  /** Resolves with the first line of either stream that matches, past lines included. Rejects if the program ends. */
  waitForOutput(pattern: RegExp, timeout?: number): Promise<RegExpExecArray>;
  /** A position in the output, for the `sinceMark` parameters. */
  getOutputMark(which: Stream): number;
  getStdout(sinceMark?: number): string;
  getStderr(sinceMark?: number): string;
  grepOutput(which: Stream, regex: string | RegExp, sinceMark?: number): string[];
  /** The last lines of both streams, in the order of their arrival. */
  lastLines(count?: number): string[];
}
