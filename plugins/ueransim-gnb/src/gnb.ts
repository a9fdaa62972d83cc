import {
  checked,
  coverageSchema,
  fullPlmn,
  type Core5g,
  type Coverage,
  type gnb,
  type Gnb,
  type RadioLink,
  type Slice,
} from '@cellrig/5g';
import { CellrigError, z, type Context, type Plmn } from '@cellrig/core';
import { RADIO_LINK, UeransimProgram } from '@cellrig/ueransim';
import { noteBackhaul } from '@cellrig/user-plane';
import { gnbConfig, nodeName, type Cell } from './config.js';
import { droppedUe, GnbLog, idleFlawOf } from './log.js';

type Conf = z.output<typeof gnb.schema>;

const SETUP_SECONDS = 30;
const ueList = z.array(z.object({ 'ue-id': z.coerce.number() })).catch([]);

class UeransimGnb implements Gnb {
  readonly #context: Context;
  readonly #conf: Conf;
  #wanted: Coverage = {};
  #cell: Cell | undefined;
  #log: GnbLog | undefined;
  #program: UeransimProgram | undefined;

  constructor(context: Context, conf: Conf) {
    this.#context = context;
    this.#conf = conf;
  }

  label(): string {
    return this.#conf.label ?? `the gNB on ${this.addr()}`;
  }

  addr(): string {
    return this.#conf.run_node.run_addr;
  }

  id(): number {
    const bytes = this.addr().split('.').slice(1);
    return this.#conf.id ?? bytes.reduce((id, byte) => id * 256 + Number(byte), 0);
  }

  plmn(): Plmn {
    return this.#started().plmn;
  }

  tac(): number {
    return this.#started().tac;
  }

  slices(): readonly Slice[] {
    return this.#started().slices;
  }

  radioLink(): RadioLink {
    return { type: RADIO_LINK, addr: this.addr() };
  }

  configure(settings: Coverage): void {
    if (this.running()) throw new CellrigError('state', `${this.label()} is running: configure() it before start()`);
    const given = checked(`configure() of ${this.label()}`, coverageSchema, settings);
    const { plmn = this.#wanted.plmn, tac = this.#wanted.tac, slices = this.#wanted.slices } = given;
    this.#wanted = { plmn, tac, slices };
  }

  async start(core: Core5g): Promise<void> {
    if (this.running()) throw new CellrigError('state', `${this.label()} is already running`);
    const [context, conf, wanted] = [this.#context, this.#conf, this.#wanted];
    const cell = (this.#cell = {
      id: this.id(),
      plmn: fullPlmn(wanted.plmn ?? [conf.mcc ?? core.plmn()[0], conf.mnc ?? core.plmn()[1]]),
      tac: wanted.tac ?? conf.tac ?? core.tac(),
      slices: wanted.slices ?? conf.slices ?? core.slices(),
    });
    const log = (this.#log = new GnbLog(`${this.label()} (PLMN ${cell.plmn.join('-')}, TAC ${cell.tac})`));
    const program = (this.#program ??= await UeransimProgram.open(context, {
      binary: 'nr-gnb',
      name: `nr-gnb_${this.addr()}`,
      runNode: conf.run_node,
      onMessage: (message) => this.#hear(message),
    }));
    await program.launch(gnbConfig(cell, this.addr(), core.addr()));
    try {
      await context.wait(`the AMF accepts ${this.label()}`, () => log.isAccepted(), { timeout: SETUP_SECONDS });
    } catch (error) {
      // It never tries again.
      await this.stop();
      throw error;
    }
    context.log.log(`${this.label()}: UERANSIM ${program.version() ?? ''} is accepted by the AMF`);
    const coreNode = core.runNode().conf;
    noteBackhaul(context, { addr: this.addr(), runNode: conf.run_node, coreNode, tunAddr: core.tunAddr() });
  }

  async stop(): Promise<void> {
    await this.#program?.process.terminate();
  }

  running(): boolean {
    return this.#program?.process.isRunning() ?? false;
  }

  async ueIds(): Promise<number[]> {
    const answer = await this.#running().ask(nodeName(this.#started()), 'ue-list');
    return ueList
      .parse(answer)
      .map((ue) => ue['ue-id'])
      .sort((a, b) => a - b);
  }

  async releaseToIdle(ueId?: number): Promise<void> {
    const ids = ueId === undefined ? await this.ueIds() : [checked('releaseToIdle()', z.int(), ueId)];
    const mark = this.#running().process.getOutputMark('stdout');
    for (const id of ids) await this.#running().command(nodeName(this.#started()), `ue-release ${id}`);
    // By the log, since a UE with packets to send is back at once, under the same number.
    const isReleased = (id: number): boolean =>
      this.#running().process.getStdout(mark).includes(`Releasing RRC connection for UE[${id}]`);
    await this.#context.wait(`${this.label()} has released its UEs`, () => ids.every(isReleased), {
      timeout: SETUP_SECONDS,
    });
  }

  whyIdleIsFinal(): string | undefined {
    return idleFlawOf(this.#program?.version());
  }

  #hear(message: string): void {
    this.#log?.read(message);
    const dropped = droppedUe(message, this.#program?.version());
    if (dropped !== undefined) this.#context.fail(new CellrigError('device', `${this.label()}: ${dropped}`));
  }

  #started(): Cell {
    if (!this.#cell) throw new CellrigError('state', `${this.label()} has no cell before start()`);
    return this.#cell;
  }

  #running(): UeransimProgram {
    if (!this.#program || !this.running()) throw new CellrigError('state', `${this.label()} is not running`);
    return this.#program;
  }
}

export default (context: Context, conf: Conf): Gnb => new UeransimGnb(context, conf);
