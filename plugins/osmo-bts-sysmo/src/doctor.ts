import type { Examination, Finding } from '@cellrig/core';
import { examineOnboard } from '@cellrig/osmocom';
import { driver } from './driver.js';
import { FIND_FIRMWARE } from './firmware.js';
import { SYSMO } from './sysmo-bts.js';

const REMEDY = "Install the sysmobts-firmware of the board's revision, and check that addr is the station's";

export default async function examine(lab: Examination): Promise<Finding[]> {
  const stations = lab
    .entries(driver)
    .map((conf) =>
      examineOnboard(lab.context, conf, SYSMO, (checkup, host) =>
        checkup.step('firmware', REMEDY, () => checkup.expectSuccess(host, FIND_FIRMWARE)),
      ),
    );
  return (await Promise.all(stations)).flat();
}
