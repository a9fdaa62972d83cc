import type { Context, Examination, Finding } from '@cellrig/core';
import { Checkup } from '@cellrig/osmocom';
import { driver, type TrxBtsConf } from './driver.js';
import { PRIORITY } from './osmo-trx.js';
import { SYSMOCELL_CLI } from './sysmocell.js';
import { BTS_TRX } from './trx-bts.js';
import { runsTrialPrograms, transceiverAddr, transceiverHost } from './whereabouts.js';

async function examineTransceiver(context: Context, conf: TrxBtsConf, checkup: Checkup): Promise<void> {
  const host = await transceiverHost(context, conf);
  if (!host.isLocal && !(await checkup.login(host))) return;
  const installed = (program: string, remedy: string): Promise<boolean> =>
    checkup.step(`${program} on ${host.name}`, remedy, () =>
      checkup.expectSuccess(host, ['sh', '-c', 'command -v "$1" || ! echo "it is not there"', 'sh', program]),
    );

  if (conf.osmo_trx.type === 'sc5') {
    await installed(SYSMOCELL_CLI, 'Check that osmo_trx.trx_ip is the address of a sysmoCell 5000');
    return;
  }
  const program = `osmo-trx-${conf.osmo_trx.type}`;
  if (host.isLocal && transceiverAddr(conf) !== conf.addr) await checkup.localAddress(transceiverAddr(conf));
  if (conf.osmo_trx.type === 'virtual') return;
  if (await runsTrialPrograms(host)) await checkup.program(program, 'osmo-trx');
  else await installed(program, "Install it there: the trial's is built for another processor");
  await checkup.realtime(host, PRIORITY);
}

export default async function examine(lab: Examination): Promise<Finding[]> {
  const stations = lab.entries(driver).map(async (conf) => {
    const checkup = new Checkup(lab.context, conf);
    await checkup.localAddress(conf.addr);
    await checkup.programsOf(BTS_TRX);
    await checkup.outlets();
    if (conf.osmo_trx.launch_trx) await examineTransceiver(lab.context, conf, checkup);
    return checkup.findings;
  });
  return (await Promise.all(stations)).flat();
}
