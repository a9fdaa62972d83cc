import { machine } from 'node:os';
import { text } from 'node:stream/consumers';
import type { Context, Host } from '@cellrig/core';
import { sshHost } from '@cellrig/osmocom';
import type { TrxBtsConf } from './driver.js';

export const transceiverAddr = (conf: TrxBtsConf): string => conf.osmo_trx.trx_ip ?? conf.addr;

/** Where the transceiver is launched. */
export async function transceiverHost(context: Context, conf: TrxBtsConf): Promise<Host> {
  const { launch_trx: launch, type, remote_user: user = type === 'sc5' ? 'root' : undefined } = conf.osmo_trx;
  if (!launch || user === undefined) return context.localHost;
  return sshHost(context, conf.label ?? conf.type, user, transceiverAddr(conf));
}

/** A trial is built for the main unit. A board of another kind, such as the LimeNET-Micro's, has its own osmo-trx. */
export async function runsTrialPrograms(host: Host): Promise<boolean> {
  if (host.isLocal) return true;
  const uname = await host.spawn({ argv: ['uname', '-m'] });
  uname.stderr.resume();
  return (await text(uname.stdout)).trim() === machine();
}
