import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, readlinkSync } from 'node:fs';
import { promisify } from 'node:util';

/** A user's PATH lacks the directories of `ip` and `chroot`. */
export const ADMIN_PATH = `${process.env.PATH ?? ''}:/usr/sbin:/sbin`;

export interface RunningProcess {
  readonly pid: number;
  readonly command: string;
}

export async function execute([program = '', ...args]: readonly string[]): Promise<string> {
  return (await promisify(execFile)(program, args, { env: { ...process.env, PATH: ADMIN_PATH } })).stdout;
}

/** Namespaces that a shell keeps in being, until it is told to stop or the process that made it ends. */
export class Namespace {
  private constructor(
    readonly pid: number,
    private readonly identity: string,
    /** What the shell and its children have written to stderr. */
    readonly log: () => string,
    readonly close: () => Promise<void>,
  ) {}

  /** `unshare` is a command that makes the namespaces. `setup` runs in them, with `parameters` as `$1`…. */
  static async create(unshare: readonly string[], setup = ':', parameters: readonly string[] = []): Promise<Namespace> {
    const [program = '', ...args] = unshare;
    // While the shell waits for cat, it also reaps the orphans that come to it as a PID namespace's first process.
    const script = `set -e\n${setup}\necho ready\ncat >/dev/null\n:`;
    const shell = spawn(program, [...args, 'sh', '-c', script, 'sh', ...parameters], { env: { PATH: ADMIN_PATH } });
    let log = '';
    shell.stderr.on('data', (chunk: Buffer) => (log += chunk.toString()));
    const ended = once(shell, 'close');
    const isReady = await Promise.race([once(shell.stdout, 'data').then(() => true), ended.then(() => false)]);
    if (!isReady || shell.pid === undefined) throw new Error(`cannot set up a private network: ${log}`);
    const close = async (): Promise<void> => {
      shell.stdin.end();
      await ended;
    };
    return new Namespace(shell.pid, readlinkSync(`/proc/${shell.pid}/ns/net`), () => log, close);
  }

  /** Every live process in the network namespace. */
  processes(): RunningProcess[] {
    return readdirSync('/proc')
      .filter((name) => /^\d+$/.test(name))
      .flatMap((pid) => {
        try {
          if (readlinkSync(`/proc/${pid}/ns/net`) !== this.identity) return [];
          const command = readFileSync(`/proc/${pid}/cmdline`, 'utf8').replaceAll('\0', ' ').trim();
          return command ? { pid: Number(pid), command } : [];
        } catch {
          // It has just ended, or is another user's.
          return [];
        }
      });
  }
}
