import type { Context, Finding, Host } from '@cellrig/core';
import { Checkup } from '@cellrig/osmocom';
import type { TrxBtsConf } from './driver.js';
import { SYSMOCELL_CLI } from './sysmocell.js';
import { transceiverHost } from './whereabouts.js';

export function requireInstalled(checkup: Checkup, host: Host, program: string, remedy: string): Promise<boolean> {
  return checkup.step(`${program} on ${host.name}`, remedy, () =>
    checkup.expectSuccess(host, ['sh', '-c', 'command -v "$1" || ! echo "it is not there"', 'sh', program]),
  );
}

/** Leaves the radio alone: it takes a program of the trial to open it. */
export default async function checkHealth(context: Context, conf: TrxBtsConf): Promise<Finding[]> {
  const checkup = new Checkup(context, conf);
  await checkup.outlets();
  const host = await transceiverHost(context, conf);
  if (!host.isLocal && (await checkup.login(host)) && conf.osmo_trx.type === 'sc5') {
    await requireInstalled(
      checkup,
      host,
      SYSMOCELL_CLI,
      'Check that osmo_trx.trx_ip is the address of a sysmoCell 5000',
    );
  }
  return checkup.findings;
}
