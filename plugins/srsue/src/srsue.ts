import {
  BaseModem,
  CellrigError,
  RunNode,
  type Context,
  type Enb,
  type Modem,
  type Plmn,
  type Process,
} from '@cellrig/core';
import { makeNetns, plmnOptions, runScripts, SrsranProgram } from '@cellrig/srsran';
import { explainingPing, noteTerminal } from '@cellrig/user-plane';
import { ueConfig } from './config.js';
import { UeConsole } from './console.js';
import type { SrsUeConf } from './settings.js';

const KPI_METRICS = ['dl_brate', 'ul_brate', 'dl_bler', 'ul_bler', 'dl_mcs', 'ul_mcs', 'dl_snr', 'rsrp'];

class SrsUe extends BaseModem<SrsUeConf> {
  override readonly numCarriers: number = this.conf.num_carriers;
  #starts = 0;
  #console = new UeConsole();
  #program: SrsranProgram | undefined;

  async connect(network?: Plmn | Enb): Promise<void> {
    if (network === undefined || !('airInterface' in network))
      throw new CellrigError('invalid', `${this.label()} is an srsUE: connect() needs the eNodeB`);
    if (this.running()) throw new CellrigError('state', `${this.label()} is already switched on`);

    const { context, conf } = this;
    const config = ueConfig(conf, { air: network.airInterface(this), numPrb: network.numPrb(), netns: this.netns() });
    await runScripts(context, conf.prerun_scripts);
    if (!this.#program) await makeNetns(context, conf.run_node, this.netns());
    noteTerminal(context, {
      label: this.label(),
      netns: this.netns(),
      runNode: conf.run_node,
      stationAddr: network.addr(),
    });

    const name = `srsue_${conf.label ?? this.imsi()}${++this.#starts > 1 ? `_${this.#starts}` : ''}`;
    const console = (this.#console = new UeConsole());
    this.#program = await SrsranProgram.launch(context, {
      binary: 'srsue',
      name,
      runNode: conf.run_node,
      files: { 'srsue.conf': config },
      privileged: true,
      overZmq: conf.rf_dev_type === 'zmq',
      args: conf.additional_args,
      onLine: (line) => console.read(line),
      onStopped: async (program) => {
        const metrics = (await program.metrics()).summary(KPI_METRICS);
        context.addKpis({ [name]: { ...console.counters.all(), ...metrics } });
      },
    });
    await this.#program.process.waitForOutput(/^Attaching UE/);
  }

  async disconnect(): Promise<void> {
    await this.#program?.stop();
  }

  stop(): Promise<void> {
    return this.disconnect();
  }

  running(): boolean {
    return this.#program?.process.isRunning() ?? false;
  }

  isRegistered(mccMnc?: Plmn): boolean {
    const { attached, plmn, refusal } = this.#console;
    if (refusal !== undefined) throw new CellrigError('rejected', `${this.label()} cannot attach: ${refusal}`);
    const wanted = mccMnc && plmnOptions({ mcc: mccMnc[0], mnc: mccMnc[1] });
    return this.running() && attached && (!wanted || plmn === wanted.mcc + wanted.mnc);
  }

  /** In LTE a UE that is registered has a bearer. */
  override isAttached(): boolean {
    return this.isRegistered();
  }

  override isRrcConnected(): boolean {
    return this.running() && this.#console.rrcConnected;
  }

  override getAssignedAddr(ipv6 = false): string | undefined {
    return ipv6 ? this.unsupported('IPv6') : this.#console.ipv4;
  }

  /** A lab hands out each IMSI to one run at a time, so no two UEs on a host share the name. */
  override netns(): string {
    return `srsue-${this.imsi()}`;
  }

  override runNode(): RunNode | undefined {
    return this.conf.run_node && new RunNode(this.conf.run_node);
  }

  override runNetnsWait(name: string, popenArgs: readonly string[]): Promise<Process> {
    return explainingPing(this.context, this.netns(), popenArgs, super.runNetnsWait(name, popenArgs));
  }

  /** Since it was last switched on. */
  override getCounter(counterName: string): number {
    return this.#console.counters.get(counterName);
  }

  override async verifyMetric(
    value: number,
    operation?: string,
    metric?: string,
    criterion?: string,
    window?: number,
  ): Promise<string> {
    if (!this.#program) throw new CellrigError('state', `${this.label()} has no metrics before connect()`);
    return (await this.#program.metrics()).verify(value, operation, metric, criterion, window);
  }
}

export default (context: Context, conf: SrsUeConf): Modem => new SrsUe(context, conf);
