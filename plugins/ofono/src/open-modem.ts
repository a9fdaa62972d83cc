import type { Context, LiteralMapping } from '@cellrig/core';
import { Connection, systemBusAddress } from './dbus/connection.js';
import { Device } from './dbus/device.js';
import { describeModems, findModem, listModems } from './dbus/modem-list.js';
import { ofonoService, type OfonoConf } from './declarations.js';
import { OfonoModem } from './ofono-modem.js';

async function busAddress(context: Context, conf: OfonoConf): Promise<string> {
  if (conf.service === undefined) return conf.bus_address ?? systemBusAddress();
  return (await context.create(ofonoService, conf as LiteralMapping)).busAddress;
}

/** Waits for oFono and for the modem: either may still be starting, as after a reset of the USB hub. */
async function locate(context: Context, connection: Connection, conf: OfonoConf, label: string): Promise<string> {
  let seen = `oFono is not running on ${connection.address}`;
  let lookAgain = (): void => undefined;
  const found = new Promise<string>((resolve, reject) => {
    const look = async (): Promise<void> => {
      if (!(await connection.isOfonoPresent())) return;
      const modems = await listModems(connection);
      const modem = findModem(modems, conf.path);
      seen = describeModems(modems);
      if (modem) resolve(modem[0]);
    };
    lookAgain = () => void look().catch(reject);
    connection.once('broken', reject);
    connection.subscribe().then(lookAgain, reject);
  });
  connection.on('presence', () => lookAgain());
  connection.on('signal', ({ member }) => member === 'ModemAdded' && lookAgain());
  try {
    const options = { timeout: conf.step_timeout, explain: () => seen };
    return await context.until(`${label}: oFono has a modem at ${conf.path}`, found, options);
  } finally {
    connection.removeAllListeners();
  }
}

export default async function openModem(context: Context, conf: OfonoConf): Promise<OfonoModem> {
  const label = conf.label ?? conf.path;
  const connection = new Connection(await busAddress(context, conf));
  context.defer(() => connection.close());

  const path = await locate(context, connection, conf, label);
  const device = new Device(connection, path, {
    context,
    log: context.log.child(label),
    label,
    stepTimeout: conf.step_timeout,
  });
  await context.until(`${label}: oFono describes ${path}`, device.state.load(), { timeout: conf.step_timeout });

  return OfonoModem.open(context, { ...conf, label }, device);
}
