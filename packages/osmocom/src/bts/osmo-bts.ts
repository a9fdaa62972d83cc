import { rm } from 'node:fs/promises';
import { posix } from 'node:path';
import { BaseBts, CellrigError, type BtsConf, type Context, type Host, type Process } from '@cellrig/core';
import { Ctrl } from '../clients/ctrl.js';
import { Vty } from '../clients/vty.js';
import { cfg, type Config } from '../config/config.js';
import type { ConfigEdit } from '../config/edits.js';
import { preamble } from '../config/preamble.js';
import { unitIdsIn, wrongUnitId } from '../controller/unit-ids.js';
import { launchDaemon, type Launch, type Launched } from '../daemon/launch.js';
import type { Version } from '../daemon/version.js';
import { sinkGsmtap } from './gsmtap-sink.js';
import { OsmoPcu, PCU_SOCKET, type Site } from './osmo-pcu.js';
import { socketAddress } from './socket-address.js';

const VTY_PORT = 4241;
const CTRL_PORT = 4238;
const SIGNALLING_CHANNELS = ['bcch', 'ccch', 'rach', 'agch', 'pch', 'sdcch', 'sacch', 'cbch', 'tch/f', 'tch/h'];

export interface OsmoBtsVariant extends Pick<Launch, 'stopSignal' | 'stopTimeout'> {
  /** The executable: `osmo-bts-trx`. */
  readonly program: string;
  /** The trial's archive that has it. */
  readonly archive: string;
  /** The archive that has osmo-pcu for this hardware. Default: `osmo-pcu`. */
  readonly pcuArchive?: string;
}

/** What every variant of osmo-bts shares. A driver adds its `phy` nodes, and whatever its hardware needs first. */
export abstract class OsmoBts<Conf extends BtsConf = BtsConf> extends BaseBts<Conf> {
  readonly vty: Vty;
  readonly ctrl: Ctrl;
  readonly #variant: OsmoBtsVariant;
  readonly #addr: string;
  readonly #edits: ConfigEdit[] = [];
  readonly #pcu: OsmoPcu;
  #site: Site | undefined;
  #launched: Launched | undefined;
  #announcedUnitId: string | undefined;

  constructor(context: Context, conf: Conf, variant: OsmoBtsVariant) {
    super(context, conf);
    this.#variant = variant;
    this.#addr = conf.addr ?? '127.0.0.1';
    this.vty = new Vty(context, variant.program, { addr: this.#addr, port: VTY_PORT });
    this.ctrl = new Ctrl(context, variant.program, { addr: this.#addr, port: CTRL_PORT });
    this.#pcu = new OsmoPcu(context, {
      label: this.label(),
      addr: this.#addr,
      archive: variant.pcuArchive ?? 'osmo-pcu',
      site: () => (this.running() ? this.#site : undefined),
      gsmtapHost: () => this.gsmtapHost(),
    });
  }

  /** The `phy` nodes of the config. */
  protected abstract phyConfig(version: Version): Config;

  /** The lines under `trx INDEX`. They have to name its PHY instance. */
  protected trxConfig(index: number, _version: Version): Config {
    return cfg`phy 0 instance ${index}`;
  }

  /** More lines under `bts 0`. */
  protected btsConfig(_version: Version): Config | undefined {
    return undefined;
  }

  /** Where the station and its PCU run. Asked once, at the first start, so this may power the hardware up. */
  protected host(): Promise<Host> {
    return Promise.resolve(this.context.localHost);
  }

  /** Runs before each start: to load firmware, or to start a transceiver. */
  protected prepare(_host: Host, _keepalive: boolean): Promise<void> {
    return Promise.resolve();
  }

  protected argv(configFile: string): readonly string[] | Promise<readonly string[]> {
    return [this.#variant.program, '-c', configFile];
  }

  /** A pcap filter for what to record beside the station's output. Its A-bis link is in the BSC's recording. */
  protected capture(): string | undefined {
    return undefined;
  }

  /** Who gets a copy of the radio's signalling as GSMTAP. Sent to the BSC, it shows up in that one's recording. */
  protected gsmtapHost(): string | undefined {
    return this.bsc().addr();
  }

  /** The unit id to write into the station's own config. */
  protected ownUnitId(): number {
    return this.conf.ipa_unit_id;
  }

  get process(): Process {
    if (!this.#launched) throw new CellrigError('invalid', `${this.label()} is not started: call its start() first`);
    return this.#launched.process;
  }

  running(): boolean {
    return this.#launched?.process.isRunning() ?? false;
  }

  /** Changes the generated config before each start. */
  editConfig(edit: ConfigEdit): void {
    if (this.running()) {
      throw new CellrigError('invalid', `${this.label()} has already read its config: call editConfig before start`);
    }
    this.#edits.push(edit);
  }

  async start(keepalive = false): Promise<void> {
    const { context } = this;
    const { program, archive, stopSignal, stopTimeout } = this.#variant;
    const bsc = this.bsc().addr();
    if (this.running()) throw new CellrigError('invalid', `${this.label()} is already started`);
    const dir = context.directory(`${program}_${this.#addr}`);
    const site = (this.#site ??= await this.#settleIn(dir));
    const gsmtapHost = this.gsmtapHost();
    if (gsmtapHost !== undefined) sinkGsmtap(context, gsmtapHost);
    await this.prepare(site.host, keepalive);
    this.#launched = await launchDaemon(context, {
      ...site,
      program,
      archive,
      dir,
      config: (version) => this.#config(version, bsc),
      edits: this.#edits,
      argv: (configFile) => this.argv(configFile),
      capture: this.#launched ? undefined : this.capture(),
      vty: { addr: this.#addr, port: VTY_PORT },
      beforeLaunch: (process, config) => {
        this.#announcedUnitId = unitIdsIn(config).at(-1);
        if (!keepalive) process.onLine((line) => this.#explainShutdown(line));
      },
      onExit: keepalive ? 'respawn' : 'fail',
      stopSignal,
      stopTimeout,
    });
  }

  /** Stops the PCU too, which would otherwise end by itself when it loses the station. */
  async stop(): Promise<void> {
    await this.#pcu.stop();
    await this.#launched?.stop();
    this.vty.disconnect();
    this.ctrl.disconnect();
  }

  override announcedUnitId(): string | undefined {
    return this.#announcedUnitId;
  }

  /** A PCU with direct access to the DSP needs it set up, which happens when the BSC configures the station. */
  override async readyForPcu(): Promise<boolean> {
    return this.running() && (!this.conf.direct_pcu || (await this.bsc().btsIsConnected(this)));
  }

  override pcu(): OsmoPcu {
    return this.#pcu;
  }

  /** On the station's host, and short enough to connect to. */
  pcuSocketPath(): string {
    if (!this.#site) throw new CellrigError('invalid', `${this.label()} has a PCU socket only once it is started`);
    const path = posix.join(this.#site.cwd, PCU_SOCKET);
    return this.#site.host.isLocal ? socketAddress(this.context, path) : path;
  }

  /** A station that loses its BSC or is refused shuts down with status 0, and buries the reason under many lines. */
  #explainShutdown(line: string): void {
    const reason = /Shutting down BTS.* reason: (?!SIGINT)(.+?)(?: \(\S+\))?$/.exec(line)?.[1];
    if (reason !== undefined) this.context.log.log(`${this.label()} shuts down: ${reason}`);
    if (!line.includes('OML link was closed early')) return;
    const [announced, expected] = [this.#announcedUnitId, this.bsc().expectedUnitId?.(this)];
    if (announced === undefined || expected === undefined || announced === expected) return;
    this.context.fail(wrongUnitId(this, this.bsc().addr(), announced, expected));
  }

  async #settleIn(dir: string): Promise<Site> {
    const host = await this.host();
    const cwd = await host.workDir(dir);
    // A socket in the run directory would trip up whatever archives it.
    if (host.isLocal) this.context.defer(() => rm(posix.join(cwd, PCU_SOCKET), { force: true }));
    return { host, cwd };
  }

  #config(version: Version, bsc: string): Config {
    const gsmtapHost = this.gsmtapHost();
    const transceivers = this.cell().transceivers.map(
      (_, index) => cfg`
        trx ${index}
         ${this.trxConfig(index, version)}
      `,
    );
    return cfg`
      ${preamble(this.context, this.#addr, true)}
      ${this.phyConfig(version)}
      bts 0
       band ${this.conf.band.replace('GSM-', '')}
       ipa unit-id ${this.ownUnitId()} 0
       oml remote-ip ${bsc}
       pcu-socket ${PCU_SOCKET}
       ${gsmtapHost !== undefined && cfg`gsmtap-remote-host ${gsmtapHost}`}
       ${gsmtapHost !== undefined && SIGNALLING_CHANNELS.map((channel) => cfg`gsmtap-sapi ${channel}`)}
       ${this.btsConfig(version)}
       ${transceivers}
    `;
  }
}
