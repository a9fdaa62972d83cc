import { spawn, type ChildProcess, type IOType } from 'node:child_process';
import type { Command, Exit } from '@cellrig/core';

export interface GuardOptions {
  /** The program's descriptors 0 to 7, as for `child_process.spawn`. Default: three pipes. */
  readonly stdio?: readonly (IOType | number)[];
  /** A descriptor that stays open for as long as anything of the program lives. */
  readonly keepAliveFd?: number;
  /** An environment variable by which a `Reaper` knows all that the program starts. */
  readonly mark?: string;
}

export interface Guarded {
  readonly child: ChildProcess;
  /** Resolves when the program has ended; whatever it started is killed then. Never rejects. */
  readonly exited: Promise<Exit>;
  /** Signals the program and all that it started. Does nothing after its end. */
  kill(signal: NodeJS.Signals): void;
}

const KEEP_ALIVE_FD = 8;
const LIFELINE_FD = 9;

// A watcher joins the program's process group and blocks on a pipe that only we hold the other end of. However we
// end, the kernel closes that pipe, and the watcher kills the group. It forks twice so as not to be the program's child.
// It has neither the mark nor the lease under its usual number, or a reaper might kill it before it has done its work.
const GUARD = `
(trap '' HUP INT QUIT TERM USR1 USR2 ALRM; [ -p /dev/fd/${KEEP_ALIVE_FD} ] && exec 7>&${KEEP_ALIVE_FD} ${KEEP_ALIVE_FD}>&- || exec 7>&-
  (read _ <&${LIFELINE_FD}; kill -9 0) >/dev/null 2>&1 3>&- 4>&- 5>&- 6>&- &)
[ -z "$1" ] || export "$1=1"; shift
exec "$@" ${LIFELINE_FD}<&-`;

/** Starts a program in a process group of its own that cannot outlive this process, not even its `kill -9`. */
export function spawnGuarded({ argv, cwd, env }: Command, options: GuardOptions = {}): Guarded {
  const { stdio = ['pipe', 'pipe', 'pipe'], keepAliveFd = 'ignore', mark = '' } = options;
  const own = Array.from({ length: KEEP_ALIVE_FD }, (_, fd) => stdio[fd] ?? 'ignore');
  const child = spawn('/bin/sh', ['-c', GUARD, 'cellrig', mark, ...argv], {
    cwd,
    env: { ...process.env, ...env },
    detached: true,
    stdio: [...own, keepAliveFd, 'pipe'],
  });

  let running = child.pid !== undefined;
  const exited = new Promise<Exit>((resolve) => {
    child.once('error', (error) => resolve({ code: null, signal: null, cause: `cannot start: ${error.message}` }));
    child.once('exit', (code, signal) => {
      running = false;
      child.stdio.at(LIFELINE_FD)?.destroy();
      resolve({ code, signal });
    });
  });

  function kill(signal: NodeJS.Signals): void {
    if (!running || child.pid === undefined) return;
    try {
      // A stopped watcher could not do its job.
      process.kill(signal === 'SIGSTOP' ? child.pid : -child.pid, signal);
    } catch {
      // The group has just ended, and the exit event is on its way.
    }
  }

  return { child, exited, kill };
}
