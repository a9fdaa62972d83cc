import { CellrigError, type Bts, type BtsConf, type Context, type Host } from '@cellrig/core';
import { OnboardBts } from '@cellrig/osmocom';
import { LOAD_FIRMWARE } from './firmware.js';

export const SYSMO = { program: 'osmo-bts-sysmo', archive: 'osmo-bts-sysmo', pcuArchive: 'osmo-pcu-sysmo' };

class SysmoBts extends OnboardBts {
  /** The DSP keeps the state that the last osmo-bts left it in, and takes no second initialisation. */
  protected override async prepare(host: Host): Promise<void> {
    const loader = this.context.process({ name: 'load-firmware', argv: LOAD_FIRMWARE, host });
    const { code, cause } = await loader.launchSync(false);
    if (code === 0) return;
    throw new CellrigError(
      'device',
      `${this.label()}: cannot load the firmware: ${cause ?? loader.lastLines().join('; ')}`,
    );
  }
}

export default (context: Context, conf: BtsConf & { addr: string }): Bts => new SysmoBts(context, conf, SYSMO);
