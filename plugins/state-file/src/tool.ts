import { spawn, type ChildProcess, type StdioOptions } from 'node:child_process';
import type { Socket } from 'node:net';
import { resolve } from 'node:path';
import { createInterface } from 'node:readline';
import { CellrigError } from '@cellrig/core';

const PACKAGE_OF = { flock: 'util-linux', mkfifo: 'coreutils' };
const NOT_FOUND = '127';

// For each line of input: runs the tool with those words, and prints what it said and its status.
const LOOP = `set -f; while read -r words; do { cd -- "$1" && "$0" $words; } 2>&1 </dev/null; echo "status $?"; done`;

// Perl has flock(2) built in, and answers without a new process each time. All who queue for the lock would wait for that.
const FLOCK_IN_PERL =
  '$| = 1; open L, "<&=3"; print flock(L, /--unlock/ ? 8 : 2) ? "status 0\\n" : "$!\\nstatus 1\\n" while <STDIN>';
const SCRIPT_OF = { flock: `command -v perl >/dev/null && exec perl -T -e '${FLOCK_IN_PERL}'; ${LOOP}`, mkfifo: LOOP };

// A command that gives up on the lock must not leave a flock behind that still waits for it.
const running = new Set<Tool>();
process.once('exit', () => running.forEach((tool) => tool.stop()));

interface Call {
  readonly said: string[];
  readonly end: (error?: Error) => void;
}

/**
 * A program that stands in for a system call which Node lacks. A shell that stays runs it, one call after the other,
 * since that forks many times faster than Node does. The shell ends with this process.
 */
export class Tool {
  readonly #shell: ChildProcess;
  readonly #calls: Call[] = [];
  #end: Error | undefined;

  /** The tool runs in `dir`, and has `fd` as its descriptor 3. */
  constructor(
    private readonly name: keyof typeof PACKAGE_OF,
    { dir = '/', fd }: { dir?: string; fd?: number },
  ) {
    // Detached, so that a Ctrl-C at the terminal does not break the release that it sets off.
    const stdio: StdioOptions = ['pipe', 'pipe', 'ignore', fd ?? 'ignore'];
    const shell = (this.#shell = spawn('/bin/sh', ['-c', SCRIPT_OF[name], name, resolve(dir)], {
      stdio,
      detached: true,
    }));
    shell.on('error', (error) => this.#ended(error)).on('exit', () => this.#ended(new Error(`${name} was killed`)));
    shell.stdin?.on('error', () => undefined);
    if (shell.stdout) createInterface({ input: shell.stdout }).on('line', (line) => this.#hear(line));
    running.add(this);
  }

  get isUsable(): boolean {
    return this.#end === undefined;
  }

  /** No word may hold white space. */
  run(...words: string[]): Promise<void> {
    return new Promise((succeed, fail) => {
      if (this.#end) throw this.#end;
      this.#calls.push({ said: [], end: (error) => (error ? fail(error) : succeed()) });
      this.#keepNodeRunning(true);
      this.#shell.stdin?.write(`${words.join(' ')}\n`);
    });
  }

  /** Kills it. The calls that are under way reject. */
  stop(reason: Error = new Error(`${this.name} was stopped`)): void {
    const { pid } = this.#shell;
    try {
      if (pid !== undefined && this.isUsable) process.kill(-pid, 'SIGKILL');
    } catch {
      // It has just ended.
    }
    this.#ended(reason);
  }

  #hear(line: string): void {
    const status = /^status (\d+)$/.exec(line)?.[1];
    if (status === undefined) return void this.#calls[0]?.said.push(line);
    const call = this.#calls.shift();
    this.#keepNodeRunning(this.#calls.length > 0);
    const missing = `reservations need the program ${this.name}. Install the package ${PACKAGE_OF[this.name]}.`;
    if (status === '0') call?.end();
    else if (status === NOT_FOUND) call?.end(new CellrigError('state', missing));
    else call?.end(new Error(call.said.join(' ') || `${this.name} ended with status ${status}`));
  }

  #ended(reason: Error): void {
    this.#end ??= reason;
    running.delete(this);
    for (const call of this.#calls.splice(0)) call.end(this.#end);
  }

  #keepNodeRunning(keep: boolean): void {
    for (const handle of [this.#shell, this.#shell.stdout as Socket | null]) handle?.[keep ? 'ref' : 'unref']();
  }
}
