import type { BtsConf, Context, Finding } from '@cellrig/core';
import { onboardHealth } from '@cellrig/osmocom';
import { CALIBRATION, OC2G } from './oc2g-bts.js';

const REMEDY = "Mount the factory partition, and check that addr is the station's";

export default function checkHealth(context: Context, conf: BtsConf & { addr: string }): Promise<Finding[]> {
  return onboardHealth(context, conf, OC2G, (checkup, host) =>
    checkup.step('calibration tables', REMEDY, () => checkup.expectSuccess(host, ['ls', CALIBRATION])),
  );
}
