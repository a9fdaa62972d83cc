import { CellrigError, type Context, type Host, type Pcu, type Process } from '@cellrig/core';
import { Vty } from '../clients/vty.js';
import { cfg } from '../config/config.js';
import type { ConfigEdit } from '../config/edits.js';
import { preamble } from '../config/preamble.js';
import { launchDaemon } from '../daemon/launch.js';
import { realtimeConfig } from '../hardware/realtime.js';

const VTY_PORT = 4240;

/** Relative to the directory that both programs run in: the full path may exceed the 107 bytes of a socket's name. */
export const PCU_SOCKET = 'pcu_bts';

/** Where a station runs. */
export interface Site {
  readonly host: Host;
  /** The station's working directory on that host. */
  readonly cwd: string;
}

/** What the PCU has to know of its station. */
interface Station {
  readonly label: string;
  readonly addr: string;
  /** The archive that has the PCU built for this hardware. */
  readonly archive: string;
  /** Undefined while the station does not run. */
  site(): Site | undefined;
  gsmtapHost(): string | undefined;
}

/** osmo-pcu, beside its station. It learns the cell's settings from the station, which has them from the BSC. */
export class OsmoPcu implements Pcu {
  readonly vty: Vty;
  readonly #edits: ConfigEdit[] = [];
  #process: Process | undefined;

  constructor(
    private readonly context: Context,
    private readonly station: Station,
  ) {
    this.vty = new Vty(context, 'osmo-pcu', { addr: station.addr, port: VTY_PORT });
  }

  get process(): Process {
    if (!this.#process) throw new CellrigError('invalid', `the PCU of ${this.station.label} is not started`);
    return this.#process;
  }

  running(): boolean {
    return this.#process?.isRunning() ?? false;
  }

  editConfig(edit: ConfigEdit): void {
    if (this.running()) throw new CellrigError('invalid', 'osmo-pcu has already read its config: edit it before start');
    this.#edits.push(edit);
  }

  async start(keepalive = false): Promise<void> {
    const { context, station } = this;
    const site = station.site();
    if (!site) throw new CellrigError('invalid', `${station.label} does not run: start it before its PCU`);
    if (this.running()) throw new CellrigError('invalid', `the PCU of ${station.label} is already started`);
    const gsmtapHost = station.gsmtapHost();
    const realtime = await realtimeConfig(context, site.host, 1);
    const launched = await launchDaemon(context, {
      ...site,
      program: 'osmo-pcu',
      archive: station.archive,
      dir: context.directory(`osmo-pcu_${station.addr}`),
      config: () => cfg`
        ${preamble(context, station.addr, false)}
        ${realtime}
        pcu
         pcu-socket ${PCU_SOCKET}
         flow-control-interval 10
         cs 2
         alloc-algorithm dynamic
         ${
           gsmtapHost !== undefined &&
           cfg`
             gsmtap-remote-host ${gsmtapHost}
             gsmtap-category enable-all
             no gsmtap-category dl-dummy
             no gsmtap-category ul-dummy
           `
         }
      `,
      edits: this.#edits,
      vty: { addr: station.addr, port: VTY_PORT },
      onExit: keepalive ? 'respawn' : 'fail',
    });
    this.#process = launched.process;
  }

  async stop(): Promise<void> {
    await this.#process?.terminate();
    this.vty.disconnect();
  }
}
