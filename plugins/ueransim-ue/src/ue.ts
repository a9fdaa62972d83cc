import {
  checked,
  checkedOptions,
  checkedRequest,
  takeRejection,
  type Gnb,
  type PduSession,
  type RegistrationOptions,
  type SessionRequest,
  type Ue5g,
} from '@cellrig/5g';
import { BaseModem, CellrigError, RunNode, z, type Context, type Modem, type Plmn, type Process } from '@cellrig/core';
import { RADIO_LINK, UeransimProgram } from '@cellrig/ueransim';
import { explainingPing, noteTerminal } from '@cellrig/user-plane';
import { nodeName, ueConfig, type Cell } from './config.js';
import { stopWithTheOthers } from './crowd.js';
import { UeLog, type Tunnel } from './log.js';
import { mendMishap } from './mishaps.js';
import { UeNamespace } from './namespace.js';
import { Scout } from './scout.js';
import { establishCommand, sessionsIn } from './sessions.js';
import type { UeConf } from './settings.js';

/** A session that is asked for by command takes 17 s: nr-ue loses the first request, and repeats it after T3580. */
const PROCEDURE_SECONDS = 60;
/** From hearing a cell to having its system information, unless that was missed. */
const PATIENCE_MS = 100;

const isGnb = (network: unknown): network is Gnb =>
  typeof network === 'object' && network !== null && 'radioLink' in network;

class UeransimUe extends BaseModem<UeConf> implements Ue5g {
  // A lab hands out each IMSI to one run at a time, so no two UEs on a host share the name.
  readonly #namespace = new UeNamespace(this.context, this.conf.run_node, `ueransim-${this.imsi()}`);
  /** The tunnels that have arrived in the namespace. */
  readonly #adopted = new WeakSet<Tunnel>();
  #log = new UeLog();
  #program: UeransimProgram | undefined;
  #sessionsWanted = 0;

  capabilities(): readonly 'standalone'[] {
    return ['standalone'];
  }

  async connect(network?: unknown, options: RegistrationOptions = {}): Promise<void> {
    if (!isGnb(network)) throw new CellrigError('invalid', `${this.label()} is a 5G UE: connect() needs the gNB`);
    const { type, addr } = network.radioLink();
    if (type !== RADIO_LINK || addr === undefined)
      throw new CellrigError(
        'unsupported',
        `${this.label()} hears only UERANSIM's gNB, and ${network.label()} has ${type}`,
      );
    if (!network.running()) throw new CellrigError('state', `start ${network.label()} before ${this.label()} connects`);
    if (this.running()) throw new CellrigError('state', `${this.label()} is already switched on`);
    const { slices = network.slices(), sessions = [{}] } = checkedOptions(this, options);

    const { context, conf } = this;
    const cell = { addr, plmn: network.plmn() };
    if (sessions.length > 0) await this.#namespace.make();
    const program = (this.#program ??= await this.#open());
    noteTerminal(context, {
      label: this.label(),
      netns: this.netns(),
      runNode: conf.run_node,
      stationAddr: network.addr(),
    });
    [this.#log, this.#sessionsWanted] = [new UeLog(), sessions.length];
    // That of an earlier attempt says nothing of this one.
    takeRejection(context, this.imsi());
    // The SIM keeps its own key, whatever a test has told the core.
    await program.launch(ueConfig(conf, cell, { slices, sessions }), [conf.ki, conf.opc]);
    stopWithTheOthers(context, program.process);
    await this.#await('reads its config', () => program.version() !== undefined);
    await program.workplace.mask();
    await this.#findCell(cell);
  }

  async disconnect(): Promise<void> {
    const process = this.#program?.process;
    if (!process) return;
    // It leaves by itself once it has told the network.
    if (this.running() && this.#log.registered)
      await Promise.all([process.wait(PROCEDURE_SECONDS), this.#tell('deregister switch-off')]);
    await process.terminate();
    this.#log.refusal = undefined;
  }

  async reregister(): Promise<void> {
    this.#requireRegistration();
    const before = this.getCounter('deregistrations');
    await this.#tell('deregister normal');
    await this.#await('is deregistered', () => this.getCounter('deregistrations') > before);
  }

  running(): boolean {
    return this.#program?.process.isRunning() ?? false;
  }

  isRegistered(mccMnc?: Plmn): boolean {
    const { registered, refusal, plmn } = this.#log;
    if (refusal !== undefined) throw new CellrigError('rejected', `${this.label()} cannot register: ${refusal}`);
    return this.running() && registered && (!mccMnc || mccMnc.every((part, index) => Number(part) === plmn?.[index]));
  }

  override isAttached(): boolean {
    if (!this.isRegistered()) return false;
    if (this.#tunnels().length >= this.#sessionsWanted) return true;
    this.#requireNoRefusal(0);
    return false;
  }

  override isRrcConnected(): boolean {
    return this.running() && this.#log.rrcConnected;
  }

  async sessions(): Promise<PduSession[]> {
    return sessionsIn(await this.#on().ask(nodeName(this), 'ps-list'));
  }

  async sessionEstablish(request: SessionRequest = {}): Promise<PduSession> {
    const command = establishCommand(checkedRequest(this, request));
    this.#requireRegistration();
    await this.#namespace.make();
    const [before, refusals] = [[...this.#log.tunnels.values()], this.#log.sessionRefusals.length];
    await this.#tell(command);
    const { id, addr } = await this.#await('has its new session', () => {
      this.#requireNoRefusal(refusals);
      return this.#tunnels().find((tunnel) => !before.includes(tunnel));
    });
    return (await this.sessions()).find((session) => session.id === id) ?? { id, addr };
  }

  async sessionRelease(id: number): Promise<void> {
    const tunnel = this.#log.tunnels.get(checked('sessionRelease()', z.int(), id));
    if (!tunnel) throw new CellrigError('not-found', `${this.label()} has no session ${id}`);
    await this.#tell(`ps-release ${id}`);
    await this.#await(`has released session ${id}`, () => this.#log.tunnels.get(id) !== tunnel);
  }

  override getAssignedAddr(ipv6 = false): string | undefined {
    return ipv6 ? this.unsupported('IPv6') : this.#tunnels()[0]?.addr;
  }

  override netns(): string {
    return this.#namespace.name;
  }

  override runNode(): RunNode | undefined {
    return this.conf.run_node && new RunNode(this.conf.run_node);
  }

  override runNetnsWait(name: string, popenArgs: readonly string[]): Promise<Process> {
    return explainingPing(this.context, this.netns(), popenArgs, super.runNetnsWait(name, popenArgs));
  }

  /** Since it was last switched on. */
  override getCounter(counterName: string): number {
    const { counters } = this.#log;
    return (
      counters.get(counterName) ??
      this.unsupported(`the counter ${counterName}, only ${[...counters.keys()].join(', ')}`)
    );
  }

  override info(): Promise<Readonly<Record<string, string>>> {
    return Promise.resolve({ Model: 'UERANSIM', Revision: this.#program?.version() ?? 'not started' });
  }

  #open(): Promise<UeransimProgram> {
    return UeransimProgram.open(this.context, {
      binary: 'nr-ue',
      name: `nr-ue_${this.conf.label ?? this.imsi()}`,
      runNode: this.conf.run_node,
      // Its own routing would write to /etc/iproute2.
      args: ['--no-routing-config'],
      onMessage: (message) => {
        if (
          this.#program &&
          mendMishap(message, { context: this.context, sim: this, log: this.#log, program: this.#program })
        )
          return;
        const tunnel = this.#log.read(message);
        if (tunnel) void this.#adopt(tunnel, this.#log);
      },
    });
  }

  async #adopt(tunnel: Tunnel, log: UeLog): Promise<void> {
    try {
      await this.#namespace.adopt(tunnel);
      this.#adopted.add(tunnel);
    } catch (error) {
      // A session that has ended meanwhile has taken its tunnel along.
      if (this.running() && log === this.#log && log.tunnels.get(tunnel.id) === tunnel) this.context.fail(error);
    }
  }

  async #findCell(cell: Cell): Promise<void> {
    await this.#await(`hears the gNB on ${cell.addr}`, () => this.#log.hearsCell);
    let since = performance.now();
    await this.#await("has the cell's system information", async () => {
      if (this.#log.plmn === undefined && performance.now() - since > PATIENCE_MS) {
        await Scout.of(this.context, this.conf.run_node, cell).send();
        since = performance.now();
      }
      return this.#log.plmn;
    });
  }

  /** Those that can carry packets, lowest session first. */
  #tunnels(): Tunnel[] {
    const all = this.running() ? [...this.#log.tunnels.values()] : [];
    return all.filter((tunnel) => this.#adopted.has(tunnel)).sort((a, b) => a.id - b.id);
  }

  #requireRegistration(): void {
    if (!this.isRegistered()) throw new CellrigError('state', `${this.label()} is not registered`);
  }

  #requireNoRefusal(known: number): void {
    const { sessionRefusals, tunnelFailure } = this.#log;
    const refusal = sessionRefusals[known];
    if (refusal !== undefined) throw new CellrigError('rejected', `${this.label()} gets no session: ${refusal}`);
    if (tunnelFailure !== undefined)
      throw new CellrigError('device', `${this.label()} has no tunnel: ${tunnelFailure}`);
  }

  #await<T>(what: string, condition: () => T | Promise<T>): Promise<Exclude<T, false | null | undefined>> {
    const explain = (): string => `its state is ${this.#log.state}`;
    return this.context.wait(`${this.label()} ${what}`, condition, { timeout: PROCEDURE_SECONDS, explain });
  }

  #tell(command: string): Promise<string> {
    return this.#on().command(nodeName(this), command);
  }

  #on(): UeransimProgram {
    if (!this.#program || !this.running()) throw new CellrigError('state', `${this.label()} is switched off`);
    return this.#program;
  }
}

export default (context: Context, conf: UeConf): Modem => new UeransimUe(context, conf);
