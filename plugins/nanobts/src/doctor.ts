import type { Examination, Finding } from '@cellrig/core';
import { Checkup } from '@cellrig/osmocom';
import { driver, unitAddr } from './driver.js';
import { neighboursOf, notOnSubnet } from './neighbours.js';

/** Leaves the units alone: they rest without power, or another run is setting them up. */
export default async function examine(lab: Examination): Promise<Finding[]> {
  const stations = lab.entries(driver).map(async (conf) => {
    const checkup = new Checkup(lab.context, conf);
    for (const program of ['abisip-find', 'ipaccess-config']) await checkup.program(program, 'osmo-bsc');
    await checkup.outlets();
    const units = Array.from({ length: conf.trx_list.length || 1 }, (_, index) => unitAddr(conf, index) ?? []).flat();
    for (const addr of units) {
      await checkup.step(`${addr} is on a local subnet`, 'Give the main unit an address on that subnet', async () => {
        if ((await neighboursOf(lab.context.localHost, addr)).length === 0) throw new Error(notOnSubnet(addr));
      });
    }
    return checkup.findings;
  });
  return (await Promise.all(stations)).flat();
}
