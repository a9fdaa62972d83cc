import type { Context, Finding } from '@cellrig/core';
import { Checkup } from '@cellrig/osmocom';
import { unitAddr, type NanoBtsConf } from './driver.js';
import { neighboursOf, notOnSubnet } from './neighbours.js';

/** Leaves the units alone: they rest without power, or are restarting, or another run is setting them up. */
export default async function checkHealth(context: Context, conf: NanoBtsConf): Promise<Finding[]> {
  const checkup = new Checkup(context, conf);
  await checkup.outlets();
  const units = Array.from({ length: conf.trx_list.length || 1 }, (_, index) => unitAddr(conf, index) ?? []).flat();
  for (const addr of units) {
    await checkup.step(`${addr} is on a local subnet`, 'Give the main unit an address on that subnet', async () => {
      if ((await neighboursOf(context.localHost, addr)).length === 0) throw new Error(notOnSubnet(addr));
    });
  }
  return checkup.findings;
}
