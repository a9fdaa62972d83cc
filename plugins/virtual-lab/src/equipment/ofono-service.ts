import { CellrigError, type Context } from '@cellrig/core';
import { Air, Handset } from '@cellrig/handset';
import { serveAt } from '@cellrig/handset/at';
import { sharedReceiver } from '@cellrig/osmocom';
import { startOfono } from './ofono-daemon.js';
import type { OfonoService, ServiceConf } from './ofono-driver.js';

/** A software handset, its AT front, and an ofonod that has it as its only modem. */
export default async function startService(context: Context, conf: ServiceConf): Promise<OfonoService> {
  const { imsi, ki, opc, auth_algo: algorithm, path, label = path } = conf;
  if (imsi === undefined) throw new CellrigError('invalid', `${label} needs an imsi for its software SIM`);
  const log = context.log.child(`${label} handset`);
  const phone = new Handset(sharedReceiver(context, Air), {
    sim: { imsi, ki, opc, algorithm: algorithm === 'xor' || algorithm === 'milenage' ? algorithm : 'comp128v1' },
    ciphers: conf.ciphers?.map((cipher) => Number(cipher.at(-1))),
    log: (line) => log.dbg(line),
  });
  // No reject cause gets through oFono.
  phone.on('registration', (now) => now.state === 'denied' && log.log(`denied: ${now.reason}`));
  // The network is about to stop too, so the detach that oFono will ask for would only cost time.
  context.signal.addEventListener('abort', () => phone.cutPower());

  const front = await serveAt(phone, (line) => log.dbg(line));
  context.defer(() => front.close());
  context.defer(() => phone.cutPower());
  const name = path.slice(1);
  const { busAddress } = await startOfono(context, name, { [name]: front.port });
  return { busAddress };
}
