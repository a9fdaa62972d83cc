import { CellrigError, type Context } from '@cellrig/core';
import { Air, Handset } from '@cellrig/handset';
import { sharedReceiver } from '@cellrig/osmocom';
import type { ServiceConf } from './ofono-driver.js';

/** The software handset of a modem's entry, and where its AT front is to log. */
export function createHandset(context: Context, conf: ServiceConf): { phone: Handset; debug: (line: string) => void } {
  const { imsi, ki, opc, auth_algo: algorithm, path, label = path } = conf;
  if (imsi === undefined) throw new CellrigError('invalid', `${label} needs an imsi for its software SIM`);
  const log = context.log.child(`${label} handset`);
  const debug = (line: string): void => log.dbg(line);
  const phone = new Handset(sharedReceiver(context, Air), {
    sim: { imsi, ki, opc, algorithm: algorithm === 'xor' || algorithm === 'milenage' ? algorithm : 'comp128v1' },
    ciphers: conf.ciphers?.map((cipher) => Number(cipher.at(-1))),
    log: debug,
  });
  // No reject cause gets through oFono.
  phone.on('registration', (now) => now.state === 'denied' && log.log(`denied: ${now.reason}`));
  phone.packet.on('attachment', (now) => now.state === 'denied' && log.log(`GPRS denied: ${now.reason}`));
  // The network is about to stop too, so the detach that oFono will ask for would only cost time.
  context.signal.addEventListener('abort', () => phone.cutPower());
  context.defer(() => phone.cutPower());
  return { phone, debug };
}
