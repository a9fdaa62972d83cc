import type { Context } from '@cellrig/core';
import { serveAt } from '@cellrig/handset/at';
import { startOfono } from './ofono-daemon.js';
import type { OfonoService, ServiceConf } from './ofono-driver.js';
import { createHandset } from './ofono-handset.js';

/** A software handset, its AT front, and an ofonod that has it as its only modem. */
export default async function startService(context: Context, conf: ServiceConf): Promise<OfonoService> {
  const { phone, debug } = createHandset(context, conf);
  const front = await serveAt(phone, debug);
  context.defer(() => front.close());
  const name = conf.path.slice(1);
  const { busAddress } = await startOfono(context, name, { [name]: front.port });
  return { busAddress };
}
