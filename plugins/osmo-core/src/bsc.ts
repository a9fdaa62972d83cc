import type { Context, IpAddress, z } from '@cellrig/core';
import { a5Numbers, cfg, Controller, daemonAddr, plmnOf } from '@cellrig/osmocom';
import type { CellDialect, Config, Version } from '@cellrig/osmocom';
import { BscVty } from './bsc-vty.js';
import type { Mgw } from './mgw.js';
import type { Msc } from './msc.js';
import { osmuxMode, type Osmux } from './osmux.js';
import { bscSection } from './settings.js';
import type { SignallingPoint, Stp } from './stp.js';

const VTY_PORT = 4242;
/** Milliseconds that a BSSMAP RESET gets to be answered before the next is asked for. */
const RESET_PATIENCE = 100;

/** osmo-bsc, between the base stations and the MSC. */
export class Bsc extends Controller {
  override readonly vty: BscVty;
  readonly signallingPoint: SignallingPoint;
  readonly #net: z.output<typeof bscSection.schema>['net'];
  #ciphers: readonly number[];
  #rslIp: string | undefined;
  #osmux: Osmux = 'off';

  constructor(
    context: Context,
    addr: string,
    readonly msc: Msc,
    readonly mgw: Mgw,
    readonly stp: Stp,
  ) {
    super(context, { program: 'osmo-bsc', vtyPort: VTY_PORT, ctrlPort: 4249 }, addr);
    this.vty = new BscVty(context, { addr, port: VTY_PORT });
    this.#net = context.config(bscSection).net;
    this.#ciphers = a5Numbers(this.#net.encryption);
    this.#rslIp = this.#net.rsl_ip;
    this.signallingPoint = stp.addPoint('bsc', addr);
  }

  /** The cipher to allow, such as `a5_1`, or a list of them. The MSC has to allow it too. */
  setEncryption(val: string | readonly string[]): void {
    this.beforeStart('setEncryption');
    this.#ciphers = a5Numbers(val);
  }

  /** Sends the stations' RSL links elsewhere, for a test that leaves only OML to the BSC. */
  setRslIp(ipAddr: string): void {
    this.beforeStart('setRslIp');
    this.#rslIp = ipAddr;
  }

  setUseOsmux(use = false, force = false): void {
    this.beforeStart('setUseOsmux');
    this.#osmux = osmuxMode(use, force);
  }

  /** Whether the A interface is up: the MSC has acknowledged a BSSMAP RESET. */
  async mscIsConnected(): Promise<boolean> {
    return (await this.ctrl.getVar('msc.0.connection_status')) === 'connected';
  }

  /**
   * A phone that registers before the A interface is up is dropped, and waits some 20 s to try again. The BSC's first
   * RESET leaves before M3UA is up and is lost, so this asks for more rather than wait for timer T4.
   */
  protected override async settle(): Promise<void> {
    if (!this.msc.running() || !this.stp.running()) return;
    const vty = this.newVty();
    let nextReset = 0;
    const isUp = async (): Promise<boolean> => {
      if (await this.mscIsConnected()) return true;
      if (performance.now() >= nextReset) {
        await vty.cmds('enable', 'msc 0 bssmap reset', 'disable');
        nextReset = performance.now() + RESET_PATIENCE;
      }
      return false;
    };
    await this.context.wait(`the A interface from ${this.name()} to ${this.msc.name()} comes up`, isUp, {
      timeout: 30,
      realTime: true,
      explain: async () => ['Its link to the STP:', ...(await vty.cmd('show cs7 instance 0 asp'))].join('\n  '),
    });
    vty.disconnect();
  }

  protected override capturedAddrs(): readonly string[] {
    return this.#rslIp === undefined ? [this.addr()] : [this.addr(), this.#rslIp];
  }

  protected config(version: Version): Config {
    const [mcc, mnc] = plmnOf(this.#net);
    const gateway = this.mgw.clientConfig(this.addr(), version);
    // T4 repeats the RESET, for an MSC that starts after the BSC.
    return cfg`
      e1_input
       e1_line 0 driver ipa
       ipa bind ${this.addr()}
      cs7 instance 0
       ${this.stp.clientConfig(this.signallingPoint, version.atLeast(1, 14))}
       sccp-address bsc
        routing-indicator PC
        point-code ${this.signallingPoint.pointCode}
       sccp-address msc
        routing-indicator PC
        point-code ${this.msc.signallingPoint.pointCode}
      network
       network country code ${mcc}
       mobile network code ${mnc}
       encryption a5 ${this.#ciphers}
       timer net T4 1
       ${gateway.underNetwork}
       ${this.cellConfigs(this.#dialect(version))}
      msc 0
       bsc-addr bsc
       msc-addr msc
       allow-emergency allow
       codec-list ${this.#net.codec_list}
       osmux ${this.#osmux}
       ${gateway.underMsc}
    `;
  }

  #dialect(version: Version): CellDialect {
    const allocator = version.atLeast(1, 10) ? ['allocator', 'mode', 'set-all'] : ['allocator'];
    return {
      channelDescription: 'channel-description',
      model: ({ model }) => (model === 'sysmobts' ? 'osmo-bts' : model),
      links: ({ ipaUnitId, streamId, channelAllocator }) => cfg`
        ipa unit-id ${ipaUnitId} 0
        oml ipa stream-id ${streamId} line 0
        ${this.#rslIp !== undefined && cfg`ipa rsl-ip ${this.#rslIp}`}
        channel ${allocator} ${channelAllocator}
      `,
      channel: (combination) => (combination === 'TCH/F_TCH/H_PDCH' ? 'TCH/F_TCH/H_SDCCH8_PDCH' : combination),
    };
  }
}

export default async function createBsc(
  context: Context,
  msc: Msc,
  mgw: Mgw,
  stp: Stp,
  ipAddress?: IpAddress,
): Promise<Bsc> {
  return new Bsc(context, await daemonAddr(context, ipAddress), msc, mgw, stp);
}
