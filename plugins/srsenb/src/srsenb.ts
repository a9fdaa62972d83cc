import {
  CellrigError,
  type AirInterface,
  type Context,
  type Enb,
  type Epc,
  type Modem,
  type RfEmulation,
} from '@cellrig/core';
import { runScripts, SrsranProgram, zmqArgs } from '@cellrig/srsran';
import { noteBackhaul } from '@cellrig/user-plane';
import { CellGain, MiniCircuits } from './attenuators.js';
import { Commands } from './commands.js';
import { configFiles, TRACE } from './config/files.js';
import { EnbConsole } from './console.js';
import { maxRate } from './max-rate.js';
import { antennasOf, cellsOf, nrCellsOf, type Cell, type SrsEnbConf } from './settings.js';
import { Link } from './zmq/link.js';

const KPI_METRICS = ['dl_brate', 'ul_brate', 'nof_ue', 'proc_rmem_kB'];

/** Where an eNodeB without a run node listens: beside a core on 127.0.0.1 and the others, since all need the GTP-U port. */
function nextLocalAddr(context: Context): string {
  const local = context.shared('srsenb: local addresses', () => ({ taken: 0 }));
  return `127.0.1.${++local.taken}`;
}

class SrsEnb implements Enb {
  readonly #context: Context;
  readonly #conf: SrsEnbConf;
  readonly #cells: readonly Cell[];
  readonly #addr: string;
  readonly #link: Link | undefined;
  /** The first that was announced. */
  #ue: Modem | undefined;
  #starts = 0;
  #console = new EnbConsole();
  #program: SrsranProgram | undefined;
  #commands: Commands | undefined;

  constructor(context: Context, conf: SrsEnbConf) {
    this.#context = context;
    this.#conf = conf;
    this.#cells = cellsOf(conf);
    const addr = (this.#addr = conf.run_node?.run_addr ?? nextLocalAddr(context));
    this.#link = conf.rf_dev_type === 'zmq' ? new Link(context, conf, { label: this.label(), addr }) : undefined;
  }

  label(): string {
    return this.#conf.label ?? this.addr();
  }

  id(): number {
    return this.#conf.id;
  }

  addr(): string {
    return this.#addr;
  }

  numPrb(): number {
    return this.#conf.num_prb;
  }

  numPorts(): number {
    return antennasOf(this.#conf);
  }

  numCells(): number {
    return this.#cells.length;
  }

  numNrCells(): number {
    return nrCellsOf(this.#conf).length;
  }

  ueAdd(ue: Modem): void {
    if (this.#link && this.running())
      throw new CellrigError('state', `${this.label()} has a ZeroMQ radio: call ueAdd() before start()`);
    this.#link?.announce(ue);
    this.#ue ??= ue;
  }

  async start(epc: Epc): Promise<void> {
    if (this.running()) throw new CellrigError('state', `${this.label()} is already running`);
    const context = this.#context;
    const conf = this.#conf;
    const name = `srsenb_${this.label()}${++this.#starts > 1 ? `_${this.#starts}` : ''}`;

    await runScripts(context, conf.prerun_scripts);
    context.defer(() => runScripts(context, conf.postrun_scripts));
    const link = this.#link && zmqArgs('enb', this.#link.sampleRate, await this.#link.open());
    const console = (this.#console = new EnbConsole());
    this.#commands = undefined;
    this.#program = await SrsranProgram.launch(context, {
      binary: 'srsenb',
      name,
      runNode: conf.run_node,
      workRoot: conf.remote_dir,
      files: configFiles(conf, {
        addr: this.addr(),
        mmeAddr: epc.addr(),
        link,
      }),
      overZmq: link !== undefined,
      args: conf.additional_args,
      env: await this.#environment(),
      onLine: (line) => console.read(line),
      onStopped: async (program) => {
        const metrics = (await program.metrics()).summary(KPI_METRICS);
        context.addKpis({ [name]: { ...console.counters.all(), ...metrics } });
        if (conf.enable_tracing && (await program.read(TRACE)) === '')
          context.log.err(`${name} wrote no trace: enable_tracing needs a build with -DENABLE_SRSLOG_TRACING=ON`);
      },
    });
    await this.#program.process.waitForOutput(/^==== eNodeB started/);
    await context.wait(`${name} tunes its radio`, () => console.carriers.size >= this.#cells.length);
    // A UE knows its eNodeB by the first address, and user data goes by the second.
    for (const addr of [this.addr(), conf.gtp_bind_addr ?? this.addr()])
      noteBackhaul(context, { addr, runNode: conf.run_node, coreNode: epc.runNode().conf, tunAddr: epc.tunAddr() });
  }

  async stop(): Promise<void> {
    await this.#program?.stop();
  }

  running(): boolean {
    return this.#program?.process.isRunning() ?? false;
  }

  airInterface(ue?: Modem): AirInterface {
    this.#started();
    const link = this.#link;
    return {
      antennas: this.numPorts(),
      dlEarfcns: [...new Set(this.#cells.map(({ dl_earfcn }) => dl_earfcn))],
      nrBands: nrCellsOf(this.#conf).map(({ band }) => band),
      zmq: link && {
        sampleRate: link.sampleRate,
        channels: link.portsOf(ue).map(({ tx, rx, cell }) => ({
          uplink: tx,
          downlink: rx,
          hertz: cell === undefined ? undefined : this.#console.carriers.get(cell),
        })),
      },
    };
  }

  ueMaxRate(downlink = true, numCarriers = 1): number {
    const aggregated = this.#cells.filter(({ cell_id }) => this.#cells[0]?.scell_list.includes(cell_id)).length + 1;
    return maxRate(this.#conf, this.#ue?.features() ?? [], downlink) * Math.min(numCarriers, aggregated);
  }

  getRfemu(cell = 0, dl = true): RfEmulation {
    const found = this.#cells[cell];
    if (!found)
      throw new CellrigError('invalid', `${this.label()} has no cell ${cell}: num_cells is ${this.numCells()}`);
    if (!dl) throw new CellrigError('unsupported', `${this.label()} can attenuate the downlink only`);
    const { type, addr = '', ports = [] } = found.dl_rfemu ?? {};
    if (type === 'minicircuits') return new MiniCircuits(this.#context, addr, ports);
    return new CellGain((this.#commands ??= new Commands(this.#context, this.#started().process)), found.cell_id);
  }

  getCounter(counterName: string): number {
    return this.#console.counters.get(counterName);
  }

  /** Signals srsenb. An end that follows fails the test, as a crash would. */
  kill(signal?: NodeJS.Signals): void {
    this.#started().process.kill(signal);
  }

  #started(): SrsranProgram {
    if (!this.#program) throw new CellrigError('state', `${this.label()} has not been started`);
    return this.#program;
  }

  async #environment(): Promise<Record<string, string>> {
    const { enable_malloc_interceptor, run_node } = this.#conf;
    if (!enable_malloc_interceptor) return {};
    const host = await this.#context.host(run_node);
    const inherited = host.isLocal ? process.env.LD_PRELOAD : undefined;
    return { LD_PRELOAD: [run_node?.lib_path_malloc_interceptor, inherited].filter(Boolean).join(':') };
  }
}

export default (context: Context, conf: SrsEnbConf): Enb => new SrsEnb(context, conf);
