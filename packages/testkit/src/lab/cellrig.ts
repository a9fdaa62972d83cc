import { spawn } from 'node:child_process';
import { EventEmitter, once } from 'node:events';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

export interface Invocation {
  readonly cwd?: string;
  /** Added to this process's environment. */
  readonly env?: Readonly<Record<string, string>>;
  /** A command to run it under, such as `['unshare', '-rn']`. */
  readonly under?: readonly string[];
}

export interface Outcome {
  /** Null if a signal ended it. */
  readonly status: number | null;
  readonly stdout: string;
  readonly stderr: string;
  /** Both, in the order of their arrival. */
  readonly output: string;
}

export interface Running<Result extends Outcome = Outcome> {
  readonly pid: number | undefined;
  /** Resolves whatever the exit status is. */
  readonly result: Promise<Result>;
  kill(signal?: NodeJS.Signals): void;
  /** Types on its standard input. */
  write(text: string): void;
  /** Resolves once the output matches, past output included. Rejects, with that output, if it ends first. */
  waitForOutput(pattern: RegExp): Promise<RegExpExecArray>;
}

function cellrigScript(): string {
  const require = createRequire(import.meta.url);
  const manifest = require.resolve('@cellrig/cli/package.json');
  return join(dirname(manifest), (require(manifest) as { bin: { cellrig: string } }).bin.cellrig);
}

/** Starts the installed `cellrig` command. */
export function startCellrig(args: readonly string[], { cwd, env, under = [] }: Invocation = {}): Running {
  const [command, ...rest] = [...under, process.execPath, cellrigScript(), ...args] as [string, ...string[]];
  const child = spawn(command, rest, { cwd, env: { ...process.env, ...env } });
  const seen = { stdout: '', stderr: '', output: '' };
  const news = new EventEmitter().setMaxListeners(0);
  for (const stream of ['stdout', 'stderr'] as const) {
    child[stream].setEncoding('utf8').on('data', (text: string) => {
      seen[stream] += text;
      seen.output += text;
      news.emit('output');
    });
  }
  // It may end without having read what was typed.
  child.stdin.on('error', () => undefined);
  const result = once(child, 'close').then(([status]): Outcome => ({ status: status as number | null, ...seen }));

  return {
    pid: child.pid,
    result,
    kill: (signal) => void child.kill(signal),
    write: (text) => void child.stdin.write(text),
    async waitForOutput(pattern) {
      for (;;) {
        const match = pattern.exec(seen.output);
        if (match) return match;
        const next = await Promise.race([once(news, 'output'), result]);
        if (!Array.isArray(next) && !pattern.test(seen.output))
          throw new Error(`cellrig ended without printing ${String(pattern)}:\n${seen.output}`);
      }
    },
  };
}

/** Runs the installed `cellrig` command to its end. */
export function runCellrig(args: readonly string[], invocation?: Invocation): Promise<Outcome> {
  return startCellrig(args, invocation).result;
}

/** The directory of the trial that `cellrig demo` uses: Debian's packages, downloaded on first use. */
export async function debianTrial(): Promise<string> {
  const { status, stdout, stderr } = await runCellrig(['trial', 'cached']);
  if (status !== 0) throw new Error(`cellrig trial cached failed:\n${stderr}`);
  return stdout.replace(/\n$/, '');
}
