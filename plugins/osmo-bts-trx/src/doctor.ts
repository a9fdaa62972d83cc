import type { Context, Examination, Finding } from '@cellrig/core';
import { Checkup } from '@cellrig/osmocom';
import { driver, type TrxBtsConf } from './driver.js';
import checkHealth, { requireInstalled } from './health.js';
import { PRIORITY } from './osmo-trx.js';
import { BTS_TRX } from './trx-bts.js';
import { runsTrialPrograms, transceiverAddr, transceiverHost } from './whereabouts.js';

async function examineTransceiver(context: Context, conf: TrxBtsConf, checkup: Checkup): Promise<void> {
  if (conf.osmo_trx.type === 'sc5') return;
  const host = await transceiverHost(context, conf);
  // The health check has said why a host is out of reach.
  if (!host.isLocal && (await checkHealth(context, conf)).some(({ status }) => status !== 'ok')) return;

  const program = `osmo-trx-${conf.osmo_trx.type}`;
  if (host.isLocal && transceiverAddr(conf) !== conf.addr) await checkup.localAddress(transceiverAddr(conf));
  if (conf.osmo_trx.type === 'virtual') return;
  if (await runsTrialPrograms(host)) await checkup.program(program, 'osmo-trx');
  else await requireInstalled(checkup, host, program, "Install it there: the trial's is built for another processor");
  await checkup.realtime(host, PRIORITY);
}

export default async function examine(lab: Examination): Promise<Finding[]> {
  const stations = lab.entries(driver).map(async (conf) => {
    const checkup = new Checkup(lab.context, conf);
    await checkup.localAddress(conf.addr);
    await checkup.programsOf(BTS_TRX);
    if (conf.osmo_trx.launch_trx) await examineTransceiver(lab.context, conf, checkup);
    return checkup.findings;
  });
  return (await Promise.all(stations)).flat();
}
