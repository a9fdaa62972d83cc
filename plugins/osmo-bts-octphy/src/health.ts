import type { Context, Finding } from '@cellrig/core';
import { Checkup } from '@cellrig/osmocom';
import { boardsOf } from './boards.js';
import type { OctphyConf } from './driver.js';

export default async function checkHealth(context: Context, conf: OctphyConf): Promise<Finding[]> {
  const checkup = new Checkup(context, conf);
  await checkup.outlets();
  for (const device of new Set(boardsOf(conf, conf.trx_list.length).flatMap(({ netDevices }) => netDevices))) {
    await checkup.step(`interface ${device}`, `Correct net_device, or: ip link set ${device} up`, async () => {
      const link = await context.run({ name: 'ip', argv: ['ip', '-o', 'link', 'show', 'dev', device] });
      if (!/[<,]UP[,>]/.test(link.getStdout())) throw new Error('it is down');
    });
  }
  return checkup.findings;
}
