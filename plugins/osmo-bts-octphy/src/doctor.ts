import type { Examination, Finding } from '@cellrig/core';
import { Checkup, privileged } from '@cellrig/osmocom';
import { boardsOf } from './boards.js';
import { driver } from './driver.js';
import { OCTPHY } from './octphy-bts.js';

export default async function examine(lab: Examination): Promise<Finding[]> {
  const { context } = lab;
  const stations = lab.entries(driver).map(async (conf) => {
    const checkup = new Checkup(context, conf);
    await checkup.localAddress(conf.addr);
    await checkup.programsOf(OCTPHY);
    await checkup.outlets();
    for (const device of new Set(boardsOf(conf, conf.trx_list.length).flatMap(({ netDevices }) => netDevices))) {
      await checkup.step(`interface ${device}`, `Correct net_device, or: ip link set ${device} up`, async () => {
        const link = await context.run({ name: 'ip', argv: ['ip', '-o', 'link', 'show', 'dev', device] });
        if (!/[<,]UP[,>]/.test(link.getStdout())) throw new Error('it is down');
      });
    }
    // Where this takes sudo, it marks a copy of the program that is deleted again.
    await checkup.step('raw sockets', 'Let cellrig pass CAP_NET_RAW on', async () => {
      await privileged(context, OCTPHY);
    });
    return checkup.findings;
  });
  return (await Promise.all(stations)).flat();
}
