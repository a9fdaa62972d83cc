import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { dirname, join, posix } from 'node:path';
import { messageOf, type Context, type Host, type Process, type RunNodeConf } from '@cellrig/core';

/** The name of srsRAN's archive in a trial, from the time when it was called srsLTE. */
const ARCHIVE = 'srslte';
/** srsRAN gives itself 5 s to stop, then writes out its files and kills itself. */
const STOP_TIMEOUT = 8;

export interface Setup {
  readonly binary: 'srsenb' | 'srsepc' | 'srsue';
  /** Names it in logs and failures, and names its directory. */
  readonly name: string;
  readonly runNode: RunNodeConf | undefined;
  /** By name. `BINARY.conf` is the main one. All paths in them are relative to the working directory. */
  readonly files: Readonly<Record<string, string>>;
  /** The files that the program writes, to be fetched when it has stopped. They may lie in `pcap/`. */
  readonly outputs: readonly string[];
  /** Each is split at spaces. */
  readonly args?: readonly string[];
  readonly env?: Readonly<Record<string, string>>;
  /** A directory of the host to work under, in place of the host's own choice. */
  readonly workRoot?: string;
  readonly onLine: (line: string) => void;
  /** Runs at the end of the test, when the program has stopped and its outputs are fetched. */
  readonly onCollected?: (program: SrsranProgram) => Promise<void>;
}

/** One run of an srsRAN program on its run node. */
export class SrsranProgram {
  private constructor(
    readonly process: Process,
    private readonly host: Host,
    private readonly dir: string,
    private readonly cwd: string,
  ) {}

  static async launch(context: Context, setup: Setup): Promise<SrsranProgram> {
    const { binary, name, runNode, files, args = [], env, workRoot } = setup;
    const sysroot = await context.trial.sysroot(ARCHIVE, runNode?.run_label);
    const host = await context.host(runNode);
    const dir = context.directory(name);
    const cwd = workRoot === undefined ? await host.workDir(dir) : await makeDirUnder(context, host, workRoot, binary);
    if (setup.outputs.some((output) => output.startsWith('pcap/')))
      await context.run({ name: 'mkdir', host, argv: ['mkdir', '-p', posix.join(cwd, 'pcap')] });
    for (const [file, text] of Object.entries(files)) {
      await writeFile(join(dir, file), text);
      await host.upload(join(dir, file), posix.join(cwd, file));
    }

    // Deferred before the process exists, so that it runs after the process has stopped.
    context.defer(async () => {
      for (const output of setup.outputs) {
        await program
          .#fetch(output)
          .catch((error: unknown) => context.log.err(`${name} left no ${output}:`, messageOf(error)));
      }
      await setup.onCollected?.(program);
    });
    const argv = [binary, `${binary}.conf`, ...args.flatMap((text) => text.match(/\S+/g) ?? [])];
    const process = context.process({ name, argv, dir, cwd, env, host, sysroot, stopTimeout: STOP_TIMEOUT });
    const program = new SrsranProgram(process, host, dir, cwd);
    process.onLine(setup.onLine);
    await process.launch();
    return program;
  }

  /** One of the outputs, as far as the program has written it. */
  async read(output: string): Promise<string> {
    await this.#fetch(output);
    return readFile(join(this.dir, output), 'utf8');
  }

  async #fetch(output: string): Promise<void> {
    const target = join(this.dir, output);
    await mkdir(dirname(target), { recursive: true });
    await this.host.download(posix.join(this.cwd, output), target);
  }
}

async function makeDirUnder(context: Context, host: Host, root: string, binary: string): Promise<string> {
  const script = 'mkdir -p -- "$1" && cd -- "$1" && mktemp -d "$PWD/$2.XXXXXX"';
  const made = await context.run({ name: 'mkdir', host, argv: ['sh', '-c', script, 'sh', root, binary] });
  return made.getStdout().trimEnd();
}
