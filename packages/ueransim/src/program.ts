import { existsSync } from 'node:fs';
import { join, posix } from 'node:path';
import { CellrigError, type Context, type Process, type RunNodeConf } from '@cellrig/core';
import { shell, Workplace } from '@cellrig/user-plane';
import { parse, stringify } from 'yaml';
import { archive } from './archive.js';
import { messageIn } from './formats.js';
import { withPrivateTmp } from './private-tmp.js';

const ARCHIVE = archive.name;
const CLI_SECONDS = '20';

interface Setup {
  readonly binary: 'nr-gnb' | 'nr-ue';
  /** Names it in logs and failures, and names its directory. */
  readonly name: string;
  readonly runNode: RunNodeConf | undefined;
  readonly args?: readonly string[];
  /** Gets what each line of the log says. */
  readonly onMessage: (message: string) => void;
}

/** A program of UERANSIM on its run node. It can be launched again once it has ended. */
export class UeransimProgram {
  #version = '';

  private constructor(
    readonly process: Process,
    readonly workplace: Workplace,
    private readonly file: string,
    private readonly root: string,
  ) {}

  static async open(
    context: Context,
    { binary, name, runNode, args = [], onMessage }: Setup,
  ): Promise<UeransimProgram> {
    const [host, sysroot] = await Promise.all([
      context.host(runNode),
      context.trial.sysroot(ARCHIVE, runNode?.run_label),
    ]);
    const missing = [binary, 'nr-cli'].find((program) => !existsSync(join(sysroot.dir, 'bin', program)));
    if (missing) throw new CellrigError('not-found', `the trial's archive ${ARCHIVE} has no bin/${missing}`);
    const [root, workplace] = await Promise.all([host.deploy(sysroot), Workplace.open(context, host, name)]);

    const file = `${binary}.yaml`;
    const command = [posix.join(root, 'bin', binary), '-c', file, ...args];
    const argv = withPrivateTmp(command, binary === 'nr-ue' ? 'root' : 'anyone');
    const { dir, cwd } = workplace;
    const process = context.process({ name, argv, env: { LD_LIBRARY_PATH: posix.join(root, 'lib') }, host, dir, cwd });
    const program = new UeransimProgram(process, workplace, file, root);
    process.onLine((line) => {
      program.#version = /^UERANSIM (v\S+)/.exec(line)?.[1] ?? program.#version;
      onMessage(messageIn(line));
    });
    return program;
  }

  /** Known once it has read its config. */
  version(): string | undefined {
    return this.#version || undefined;
  }

  async launch(config: Readonly<Record<string, unknown>>, secrets: readonly string[] = []): Promise<void> {
    this.#version = '';
    await this.workplace.place(this.file, stringify(config, { aliasDuplicateObjects: false }), secrets);
    await this.process.launch();
  }

  /** Gives the program a command through nr-cli, and resolves to the answer. */
  command(node: string, command: string): Promise<string> {
    const { host, cwd } = this.workplace;
    const argv = withPrivateTmp(
      ['timeout', CLI_SECONDS, posix.join(this.root, 'bin/nr-cli'), node, '-e', command],
      'anyone',
    );
    const script = 'cd "$1" && export LD_LIBRARY_PATH="$2" && shift 2 && exec "$@"';
    const lib = posix.join(this.root, 'lib');
    return shell(host, `tell ${this.process.name()} "${command}"`, script, cwd, lib, ...argv);
  }

  /** For the commands that answer in YAML. All scalars are text. */
  async ask(node: string, command: string): Promise<unknown> {
    return parse(await this.command(node, command), { schema: 'failsafe' }) as unknown;
  }
}
