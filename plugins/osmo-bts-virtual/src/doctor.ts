import type { Examination, Finding } from '@cellrig/core';
import { Checkup } from '@cellrig/osmocom';
import { driver } from './driver.js';
import { VARIANT } from './virtual-bts.js';

export default async function examine(lab: Examination): Promise<Finding[]> {
  const stations = lab.entries(driver).map(async (conf) => {
    const checkup = new Checkup(lab.context, conf);
    await checkup.localAddress(conf.addr);
    await checkup.programsOf(VARIANT);
    return checkup.findings;
  });
  return (await Promise.all(stations)).flat();
}
