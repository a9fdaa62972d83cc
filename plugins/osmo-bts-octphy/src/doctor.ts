import type { Examination, Finding } from '@cellrig/core';
import { Checkup, privileged } from '@cellrig/osmocom';
import { driver } from './driver.js';
import { OCTPHY } from './octphy-bts.js';

export default async function examine(lab: Examination): Promise<Finding[]> {
  const { context } = lab;
  const stations = lab.entries(driver).map(async (conf) => {
    const checkup = new Checkup(context, conf);
    await checkup.localAddress(conf.addr);
    await checkup.programsOf(OCTPHY);
    // Where this takes sudo, it marks a copy of the program that is deleted again.
    await checkup.step('raw sockets', 'Let cellrig pass CAP_NET_RAW on', async () => {
      await privileged(context, OCTPHY);
    });
    return checkup.findings;
  });
  return (await Promise.all(stations)).flat();
}
