import { stripVTControlCharacters } from 'node:util';
import type { ConfigEdit, NetworkFunction } from '@cellrig/5g';
import { CellrigError, type Context, type Process } from '@cellrig/core';
import { Workplace } from '@cellrig/user-plane';
import type { Insider } from './addresses.js';
import { binaryOf } from './archives.js';
import { render, type Config, type Site } from './config.js';
import type { Installation } from './installation.js';

const READY_SECONDS = 30;
const STOP_SECONDS = 5;

/** A line that a function logs on its way to being ready. One line counts for one sign. */
export interface Sign {
  /** Completes "waiting for: open5gs-amfd …". */
  readonly what: string;
  readonly pattern: RegExp;
  /** The function that it comes from. While that is stopped, the sign is not waited for. */
  readonly peer?: Insider;
}

export const INITIALIZED: Sign = { what: 'has started', pattern: /initialize\.\.\.done/ };
export const ASSOCIATED: Sign = { what: 'has its PFCP association', pattern: /PFCP associated/ };

/** What a function needs of its core to start. */
export interface Ground extends Site {
  readonly installation: Installation;
  readonly logLevel: string;
  /** Texts to mask in the config once it is read. */
  readonly secrets: readonly string[];
}

/** One function, as data. */
export interface Blueprint {
  readonly name: Insider;
  /** Those that must be ready first. A function that finds its peer missing tries again only seconds later. */
  readonly after?: readonly Insider[];
  /** Beyond having started. */
  readonly signs?: readonly Sign[];
  readonly config: (ground: Ground) => Config;
  /** More files for its directory, by name. */
  readonly files?: (ground: Ground) => Readonly<Record<string, string>>;
  /** Gets each line of its log, without colours. */
  readonly onLine?: (line: string, ground: Ground) => void;
  readonly onStart?: () => void;
  /** Before each start but the first. A failure is only logged. */
  readonly beforeRestart?: (ground: Ground) => Promise<void>;
}

/** One program of Open5GS. */
export class Daemon implements NetworkFunction {
  readonly #context: Context;
  readonly #blueprint: Blueprint;
  readonly #ground: () => Promise<Ground>;
  readonly #edits: ConfigEdit[] = [];
  #workplace: Workplace | undefined;
  #process: Process | undefined;
  #awaited: readonly Sign[] = [];
  #starting = false;

  constructor(context: Context, blueprint: Blueprint, ground: () => Promise<Ground>) {
    this.#context = context;
    this.#blueprint = blueprint;
    this.#ground = ground;
  }

  name(): string {
    return this.#blueprint.name;
  }

  running(): boolean {
    return this.#process?.isRunning() ?? false;
  }

  process(): Process {
    if (!this.#process) throw new CellrigError('state', `${binaryOf(this.name())} has not been started`);
    return this.#process;
  }

  editConfig(edit: ConfigEdit): void {
    const given: unknown = edit;
    if (typeof given !== 'function' && (typeof given !== 'object' || given === null || Array.isArray(given)))
      throw new CellrigError('invalid', `editConfig of the ${this.name()} takes a mapping or a function`);
    this.#edits.push(edit);
  }

  async start(): Promise<void> {
    if (this.#starting || this.running())
      throw new CellrigError('state', `${binaryOf(this.name())} is already running`);
    this.#starting = true;
    try {
      await this.#launch(await this.#ground());
    } finally {
      this.#starting = false;
    }
  }

  /** In order, so that it takes leave of the NRF. */
  async stop(): Promise<void> {
    const process = this.#process;
    if (!process?.isRunning()) return;
    const ended = process.wait(STOP_SECONDS).catch(() => undefined);
    process.kill('SIGTERM');
    await ended;
    await this.kill();
  }

  /** For the end of a test. Open5GS has nothing to save, and often crashes when it is stopped with calls under way. */
  async kill(): Promise<void> {
    await this.#process?.terminate();
  }

  async restart(): Promise<void> {
    await this.stop();
    await this.start();
  }

  async #launch(ground: Ground): Promise<void> {
    const { name, config, files, signs = [], onStart, beforeRestart } = this.#blueprint;
    const { host } = ground.installation;
    const workplace = (this.#workplace ??= await Workplace.open(this.#context, host, this.#title(ground)));
    const text = await render(name, { logger: { level: ground.logLevel }, global: {}, ...config(ground) }, this.#edits);
    await workplace.place(`${name}.yaml`, text, ground.secrets);
    for (const [file, content] of Object.entries(files?.(ground) ?? {})) await workplace.place(file, content);

    if (this.#process) await beforeRestart?.(ground).catch((error: unknown) => this.#context.log.dbg(error));
    const process = (this.#process ??= this.#prepare(ground, workplace));
    const due = (this.#awaited = [INITIALIZED, ...signs.filter(({ peer }) => !peer || ground.isRunning(peer))]);
    onStart?.();
    await process.launch();
    const explain = (): string => ['Its last lines:', ...process.lastLines()].join('\n  ');
    for (const sign of due) {
      const seen = (): boolean => !this.#awaited.includes(sign);
      await this.#context.wait(`${process.name()} ${sign.what}`, seen, {
        timeout: READY_SECONDS,
        timestep: 0.01,
        explain,
      });
    }
    await workplace.mask();
  }

  #title({ addresses }: Ground): string {
    return `${binaryOf(this.name())}_${addresses.outside}`;
  }

  #prepare(ground: Ground, { host, dir, cwd }: Workplace): Process {
    const { sysroot, libraryPath } = ground.installation;
    const argv = [binaryOf(this.name()), '-c', `${this.name()}.yaml`];
    // MongoDB's C driver keeps counters in /dev/shm, which a killed program would leave there.
    const env = { LD_LIBRARY_PATH: libraryPath, MONGOC_DISABLE_SHM: '1' };
    const process = this.#context.process({
      name: this.#title(ground),
      argv,
      env,
      sysroot,
      host,
      dir,
      cwd,
      stopSignal: 'SIGKILL',
    });
    process.onLine((coloured) => {
      const line = stripVTControlCharacters(coloured);
      const seen = this.#awaited.find(({ pattern }) => pattern.test(line));
      this.#awaited = this.#awaited.filter((sign) => sign !== seen);
      this.#blueprint.onLine?.(line, ground);
    });
    return process;
  }
}
