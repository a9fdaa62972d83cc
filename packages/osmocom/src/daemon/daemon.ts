import { CellrigError, ipAddress, type Context, type IpAddress, type Logger, type Process } from '@cellrig/core';
import { Ctrl } from '../clients/ctrl.js';
import { Vty } from '../clients/vty.js';
import { cfg, type Config } from '../config/config.js';
import type { ConfigEdit } from '../config/edits.js';
import { preamble } from '../config/preamble.js';
import { launchDaemon, type Launch, type Launched } from './launch.js';
import { programVersion, type Version } from './version.js';

export interface DaemonKind extends Pick<Launch, 'stopSignal'> {
  /** The name of the executable, and of the trial's archive that has it. */
  readonly program: string;
  readonly vtyPort: number;
  readonly ctrlPort?: number;
}

/** A network element that runs on the main unit, on an address of its own, with its traffic recorded. */
export abstract class Daemon {
  readonly vty: Vty;
  protected readonly log: Logger;
  readonly #kind: DaemonKind;
  readonly #addr: string;
  readonly #ctrl: Ctrl | undefined;
  readonly #edits: ConfigEdit[] = [];
  #launched: Launched | undefined;
  /** The directory for the next launch, if that has been prepared. */
  #preparedDir: string | undefined;
  #starting = false;

  constructor(
    protected readonly context: Context,
    kind: DaemonKind,
    addr: string,
  ) {
    this.#kind = kind;
    this.#addr = addr;
    this.log = context.log.child(kind.program);
    this.vty = this.newVty();
    if (kind.ctrlPort !== undefined) this.#ctrl = new Ctrl(context, kind.program, { addr, port: kind.ctrlPort });
    unprepared(context).add(this);
  }

  /** What follows the preamble in its config. */
  protected abstract config(version: Version): Config;

  get ctrl(): Ctrl {
    if (!this.#ctrl) throw new CellrigError('unsupported', `${this.#kind.program} has no CTRL interface: use its vty`);
    return this.#ctrl;
  }

  /** The program as last started: for its output, or to send it a signal. */
  get process(): Process {
    return this.launched().process;
  }

  name(): string {
    return `${this.#kind.program}_${this.#addr}`;
  }

  addr(): string {
    return this.#addr;
  }

  running(): boolean {
    return this.#launched?.process.isRunning() ?? false;
  }

  /** Changes the generated config before each start. Edits apply in the order in which they were given. */
  editConfig(edit: ConfigEdit): void {
    this.beforeStart('editConfig');
    this.#edits.push(edit);
  }

  /** Resolves when the daemon serves. It may be called again after `stop`. */
  async start(): Promise<void> {
    const { program, vtyPort, ctrlPort, stopSignal } = this.#kind;
    if (this.#starting || this.running()) throw new CellrigError('invalid', `${this.name()} is already started`);
    for (const daemon of unprepared(this.context)) daemon.#prepare();
    const dir = this.#preparedDir ?? this.context.directory(this.name());
    this.#preparedDir = undefined;
    this.#starting = true;
    try {
      this.#launched = await launchDaemon(this.context, {
        program,
        archive: program,
        dir,
        config: (version) => cfg`
          ${preamble(this.context, this.#addr, ctrlPort !== undefined)}
          ${this.config(version)}
        `,
        edits: this.#edits,
        argv: (configFile, version) => this.argv(configFile, version),
        capture: this.#launched ? undefined : this.#captureFilter(),
        vty: { addr: this.#addr, port: vtyPort },
        stopSignal,
        beforeLaunch: (process) => this.watch(process),
      });
    } finally {
      this.#starting = false;
    }
    await this.settle();
  }

  /** Ends the daemon without failing the test. */
  async stop(): Promise<void> {
    await this.#launched?.stop();
    this.vty.disconnect();
    this.#ctrl?.disconnect();
  }

  protected argv(configFile: string, _version: Version): readonly string[] | Promise<readonly string[]> {
    return [this.#kind.program, '-c', configFile];
  }

  protected capturedAddrs(): readonly string[] {
    return [this.#addr];
  }

  /** Called before each launch, for listening to its output. */
  protected watch(_process: Process): void {
    // Most daemons say nothing that a test has to hear.
  }

  /** What is left to do or to wait for once the VTY prompts. */
  protected settle(): Promise<void> {
    return Promise.resolve();
  }

  protected launched(): Launched {
    if (!this.#launched) throw new CellrigError('invalid', `${this.name()} is not started: call its start() first`);
    return this.#launched;
  }

  /** Guards a method that changes the config: on a running daemon it would silently do nothing. */
  protected beforeStart(method: string): void {
    if (this.#starting || this.running()) {
      throw new CellrigError('invalid', `${this.name()} has already read its config: call ${method} before start`);
    }
  }

  /** A console for the driver's own use, which leaves the test's `vty` in the node where the test left it. */
  protected newVty(): Vty {
    return new Vty(this.context, this.#kind.program, { addr: this.#addr, port: this.#kind.vtyPort });
  }

  /**
   * A capture takes longer to start than a daemon. So when a test's first daemon starts, all that it has made begin
   * theirs, and ask for their versions. What goes wrong with that is for each one's own start to report.
   */
  #prepare(): void {
    const { context } = this;
    const { program } = this.#kind;
    unprepared(context).delete(this);
    const dir = (this.#preparedDir = context.directory(this.name()));
    void Promise.allSettled([
      context.capture({ dir, name: program, filter: this.#captureFilter() }),
      programVersion(context, { program, archive: program, dir }),
    ]);
  }

  #captureFilter(): string {
    const { vtyPort, ctrlPort } = this.#kind;
    // Polls would bury the protocols under test, and subscribers' keys travel over these two.
    const consoles = [vtyPort, ctrlPort].flatMap((port) => (port === undefined ? [] : `tcp port ${port}`));
    const hosts = this.capturedAddrs().map((addr) => `host ${addr}`);
    return `(${hosts.join(' or ')}) and not (tcp port 22 or ${consoles.join(' or ')})`;
  }
}

const unprepared = (context: Context): Set<Daemon> => context.shared('osmocom unprepared daemons', () => new Set());

/** The address that a test chose for a daemon, or else the next one that its suite has reserved. */
export async function daemonAddr(context: Context, chosen?: IpAddress): Promise<string> {
  return (chosen ?? (await context.take(ipAddress))).addr;
}
