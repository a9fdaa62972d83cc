import { writeFile } from 'node:fs/promises';
import { join, posix } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import type { Context, Host, Process, RunNodeConf } from '@cellrig/core';
import { shell } from '@cellrig/user-plane';
import { Metrics } from './metrics.js';
import { withCapabilities } from './privileges.js';

/** The name of srsRAN's archive in a trial, from the time when it was called srsLTE. */
const ARCHIVE = 'srslte';
/** srsRAN gives itself 5 s to stop, then writes out its files and kills itself. */
const STOP_TIMEOUT = 8;
const STOP_POLL_MS = 200;
const SIM_KEY = /\b[0-9a-f]{32}\b/gi;

type Binary = 'srsenb' | 'srsepc' | 'srsue';

export const metricsFile = (binary: Binary): string => `${binary}_metrics.csv`;

export interface Setup {
  readonly binary: Binary;
  /** Names it in logs and failures, and names its directory. */
  readonly name: string;
  readonly runNode: RunNodeConf | undefined;
  /** By name. `BINARY.conf` is the main one. All paths in them are relative to the working directory. */
  readonly files: Readonly<Record<string, string>>;
  /** Each is split at spaces. */
  readonly args?: readonly string[];
  readonly env?: Readonly<Record<string, string>>;
  /** Whether it makes a tunnel. */
  readonly privileged?: boolean;
  readonly overZmq?: boolean;
  /** A directory of the host to work under, in place of the host's own choice. */
  readonly workRoot?: string;
  readonly onLine: (line: string) => void;
  /** Runs at the end of the test, when the program has stopped. */
  readonly onStopped?: (program: SrsranProgram) => Promise<void>;
}

/** One run of an srsRAN program on its run node. */
export class SrsranProgram {
  private constructor(
    readonly process: Process,
    private readonly setup: Setup,
    private readonly host: Host,
    private readonly cwd: string,
  ) {}

  static async launch(context: Context, setup: Setup): Promise<SrsranProgram> {
    const { binary, name, runNode, files, workRoot } = setup;
    const sysroot = await context.trial.sysroot(ARCHIVE, runNode?.run_label);
    const host = await context.host(runNode);
    const dir = context.directory(name);
    const cwd = await (workRoot === undefined ? host.workDir(dir) : workDirUnder(context, host, workRoot, dir));
    const place = async (file: string, text: string): Promise<void> => {
      await writeFile(join(dir, file), text);
      await host.upload(join(dir, file), posix.join(cwd, file));
    };
    for (const [file, text] of Object.entries(files)) {
      await place(file, text);
      // Run directories get published, so a SIM's keys stay in them only while the program needs them.
      const masked = text.replaceAll(SIM_KEY, '***');
      if (masked !== text) context.defer(() => place(file, masked));
    }

    const env = { ...(setup.overZmq && { HOME: await homeFor(host, binary) }), ...setup.env };
    const root = await host.deploy(sysroot);
    const privileged = setup.privileged ? await withCapabilities(context, host, { root, binary, cwd }) : undefined;
    const args = (setup.args ?? []).flatMap((text) => text.match(/\S+/g) ?? []);
    const argv = [...(privileged ?? [binary]), `${binary}.conf`, ...args];
    const process = context.process({
      name,
      argv,
      env,
      ...(!privileged && { sysroot }),
      dir,
      cwd,
      host,
      stopTimeout: STOP_TIMEOUT,
    });
    const program = new SrsranProgram(process, setup, host, cwd);
    process.onLine(setup.onLine);
    await process.launch();
    context.defer(async () => {
      await program.stop();
      await setup.onStopped?.(program);
    });
    return program;
  }

  /** A file of the program's, as far as it has written it; empty if it has not begun. */
  read(file: string): Promise<string> {
    return shell(this.host, `read ${file}`, '[ ! -e "$1" ] || cat "$1"', posix.join(this.cwd, file));
  }

  async metrics(): Promise<Metrics> {
    return new Metrics(await this.read(metricsFile(this.setup.binary)));
  }

  async stop(): Promise<void> {
    await Promise.all([this.process.terminate(), this.setup.overZmq && this.#cutTeardownShort()]);
  }

  /**
   * Over ZeroMQ the teardown hangs, waiting for samples, until the program's own alarm flushes its files and ends it.
   * Closing the metrics is its last step before that, so from then on the alarm may as well ring.
   */
  async #cutTeardownShort(): Promise<void> {
    const file = posix.join(this.cwd, metricsFile(this.setup.binary));
    while (this.process.isRunning()) {
      const last = await shell(this.host, 'read the metrics', 'tail -n 1 "$1"', file).catch(() => '');
      if (last.startsWith('#eof')) {
        this.process.kill('SIGALRM');
        return;
      }
      await delay(STOP_POLL_MS);
    }
  }
}

/**
 * A program plans its FFTs once, which takes a minute, and keeps the plans in HOME. On leaving it overwrites that file
 * with the plans it knows, so an eNodeB and a UE on one host would undo each other's in every test.
 */
function homeFor(host: Host, binary: Binary): Promise<string> {
  const script = 'dir=${XDG_CACHE_HOME:-$HOME/.cache}/cellrig/srsran/$1; mkdir -p "$dir" && printf %s "$dir"';
  return shell(host, 'make a directory for FFT plans', script, binary);
}

/** Like `Host.workDir`: when the test ends, the files come to `localDir` and the directory goes. */
async function workDirUnder(context: Context, host: Host, root: string, localDir: string): Promise<string> {
  const make = 'mkdir -p -- "$1" && cd -- "$1" && mktemp -d "$PWD/cellrig.XXXXXX"';
  const dir = (await shell(host, `make a directory in ${root}`, make, root)).trimEnd();
  context.defer(async () => {
    const listing = await shell(host, `list ${dir}`, 'cd "$1" && find . -maxdepth 1 -type f -print0', dir);
    for (const file of listing.split('\0').filter(Boolean))
      await host.download(posix.join(dir, file), join(localDir, file));
    await shell(host, `remove ${dir}`, 'rm -r "$1"', dir);
  });
  return dir;
}
