import type { Examination, Finding } from '@cellrig/core';
import { examineOnboard } from '@cellrig/osmocom';
import { driver } from './driver.js';
import { CALIBRATION, OC2G } from './oc2g-bts.js';

const REMEDY = "Mount the factory partition, and check that addr is the station's";

export default async function examine(lab: Examination): Promise<Finding[]> {
  const stations = lab
    .entries(driver)
    .map((conf) =>
      examineOnboard(lab.context, conf, OC2G, (checkup, host) =>
        checkup.step('calibration tables', REMEDY, () => checkup.expectSuccess(host, ['ls', CALIBRATION])),
      ),
    );
  return (await Promise.all(stations)).flat();
}
