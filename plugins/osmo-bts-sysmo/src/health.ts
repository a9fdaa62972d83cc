import type { BtsConf, Context, Finding } from '@cellrig/core';
import { onboardHealth } from '@cellrig/osmocom';
import { FIND_FIRMWARE } from './firmware.js';
import { SYSMO } from './sysmo-bts.js';

const REMEDY = "Install the sysmobts-firmware of the board's revision, and check that addr is the station's";

export default function checkHealth(context: Context, conf: BtsConf & { addr: string }): Promise<Finding[]> {
  return onboardHealth(context, conf, SYSMO, (checkup, host) =>
    checkup.step('firmware', REMEDY, () => checkup.expectSuccess(host, FIND_FIRMWARE)),
  );
}
