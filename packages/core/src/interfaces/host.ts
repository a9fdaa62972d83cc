import type { Readable, Writable } from 'node:stream';
import type { Sysroot } from './trial.js';

export interface Command {
  /** The program and its arguments. They reach it exactly as given; no shell reads them. */
  readonly argv: readonly string[];
  readonly cwd?: string;
  /** Added to the host's environment. */
  readonly env?: Readonly<Record<string, string>>;
  /** Keeps it off the faster clock of `--speed`: for a tool that is no part of the network. */
  readonly realTime?: boolean;
}

export interface Exit {
  readonly code: number | null;
  /** `SIGKILL`, when a signal ended the program. */
  readonly signal: string | null;
  /** Set when the end is not the program's own doing, such as a lost connection. */
  readonly cause?: string;
}

/** A running program, as a host hands it over. Drivers use `Context.launch`, which adds logs and supervision. */
export interface Child {
  /** On the program's host. */
  readonly pid: number | undefined;
  readonly stdin: Writable;
  readonly stdout: Readable;
  readonly stderr: Readable;
  /** Resolves once the program has ended and its output is read. Never rejects. */
  readonly exited: Promise<Exit>;
  /** Signals the program and whatever it started. Does nothing after it has ended. */
  kill(signal: NodeJS.Signals): void;
}

/** A machine that runs programs. No program outlives the cellrig process that started it. */
export interface Host {
  /** For messages: `localhost` or `user@address`. */
  readonly name: string;
  readonly isLocal: boolean;
  spawn(command: Command): Promise<Child>;
  /** Makes a sysroot available on the host, and resolves to its directory there. */
  deploy(sysroot: Sysroot): Promise<string>;
  /** An empty directory on the host that stands for `localDir`. On the local host it is `localDir` itself. */
  workDir(localDir: string): Promise<string>;
  /** Copies a file to the host. Does nothing when both paths name the same file. */
  upload(localPath: string, hostPath: string): Promise<void>;
  /** Copies a file from the host. Does nothing when both paths name the same file. */
  download(hostPath: string, localPath: string): Promise<void>;
}
