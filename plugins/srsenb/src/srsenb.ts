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
import { CellGain, MiniCircuits } from './attenuators.js';
import { configFiles, TRACE } from './config/files.js';
import { EnbConsole } from './console.js';
import { maxRate } from './max-rate.js';
import { antennasOf, cellsOf, nrCellsOf, type Cell, type SrsEnbConf } from './settings.js';
import { openLink, type Link } from './zmq/link.js';

/** Where an eNodeB without a run node listens: beside a core on 127.0.0.1, since both need the GTP-U port. */
const LOCAL_ADDR = '127.0.1.1';
const KPI_METRICS = ['dl_brate', 'ul_brate', 'nof_ue', 'proc_rmem_kB'];

class SrsEnb implements Enb {
  readonly #context: Context;
  readonly #conf: SrsEnbConf;
  readonly #cells: readonly Cell[];
  #ue: Modem | undefined;
  #console = new EnbConsole();
  #link: Link | undefined;
  #program: SrsranProgram | undefined;

  constructor(context: Context, conf: SrsEnbConf) {
    this.#context = context;
    this.#conf = conf;
    this.#cells = cellsOf(conf);
  }

  label(): string {
    return this.#conf.label ?? this.addr();
  }

  id(): number {
    return this.#conf.id;
  }

  addr(): string {
    return this.#conf.run_node?.run_addr ?? LOCAL_ADDR;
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
    if (this.#conf.rf_dev_type === 'zmq') {
      if (this.#ue) throw new CellrigError('unsupported', `${this.label()} has a ZeroMQ radio, which serves one UE`);
      if (this.running())
        throw new CellrigError('state', `${this.label()} has a ZeroMQ radio: call ueAdd() before start()`);
    }
    this.#ue ??= ue;
  }

  async start(epc: Epc): Promise<void> {
    if (this.running()) throw new CellrigError('state', `${this.label()} is already running`);
    const context = this.#context;
    const conf = this.#conf;
    const name = `srsenb_${this.label()}`;

    await runScripts(context, conf.prerun_scripts);
    context.defer(() => runScripts(context, conf.postrun_scripts));
    const link = (this.#link =
      conf.rf_dev_type === 'zmq' ? await openLink(context, conf, this.addr(), this.#ue) : undefined);
    const console = (this.#console = new EnbConsole());
    this.#program = await SrsranProgram.launch(context, {
      binary: 'srsenb',
      name,
      runNode: conf.run_node,
      workRoot: conf.remote_dir,
      files: configFiles(conf, {
        addr: this.addr(),
        mmeAddr: epc.addr(),
        link: link && zmqArgs('enb', link.sampleRate, link.enb),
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
  }

  async stop(): Promise<void> {
    await this.#program?.stop();
    await this.#link?.mixer?.terminate();
  }

  running(): boolean {
    return this.#program?.process.isRunning() ?? false;
  }

  airInterface(): AirInterface {
    this.#started();
    const link = this.#link;
    if (link && !this.#ue)
      throw new CellrigError('state', `${this.label()} has a ZeroMQ radio: call ueAdd() before start()`);
    return {
      antennas: this.numPorts(),
      dlEarfcns: [...new Set(this.#cells.map(({ dl_earfcn }) => dl_earfcn))],
      nrBands: nrCellsOf(this.#conf).map(({ band }) => band),
      zmq: link && {
        sampleRate: link.sampleRate,
        channels: link.ue.map(({ tx, rx, cell }) => ({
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
    return new CellGain(this.#started().process, found.cell_id);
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
