import type { Examination, Finding } from '@cellrig/core';
import { Checkup } from '@cellrig/osmocom';
import { driver } from './driver.js';

export default async function examine(lab: Examination): Promise<Finding[]> {
  const stations = lab.entries(driver).map(async (conf) => {
    const checkup = new Checkup(lab.context, conf);
    for (const program of ['abisip-find', 'ipaccess-config']) await checkup.program(program, 'osmo-bsc');
    return checkup.findings;
  });
  return (await Promise.all(stations)).flat();
}
