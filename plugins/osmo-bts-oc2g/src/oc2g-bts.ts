import type { Bts, BtsConf, Context } from '@cellrig/core';
import { cfg, OnboardBts, type Config } from '@cellrig/osmocom';

export const OC2G = { program: 'osmo-bts-oc2g', archive: 'osmo-bts-oc2g', pcuArchive: 'osmo-pcu-oc2g' };

/** Where the factory leaves each unit's own calibration tables. */
export const CALIBRATION = '/mnt/rom/factory/calib';

class Oc2gBts extends OnboardBts {
  protected override instanceConfig(): Config {
    return cfg`trx-calibration-path ${CALIBRATION}`;
  }
}

export default (context: Context, conf: BtsConf & { addr: string }): Bts => new Oc2gBts(context, conf, OC2G);
