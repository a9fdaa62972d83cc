import { setTimeout as delay } from 'node:timers/promises';
import { messageOf, type Context, type Finding } from '@cellrig/core';
import type { Listing } from './dbus/api.js';
import { Connection, systemBusAddress } from './dbus/connection.js';
import { describeModems, findModem, listModems } from './dbus/modem-list.js';
import type { OfonoConf } from './declarations.js';

const ANSWER_SECONDS = 5;

async function askForModems(address: string): Promise<Listing<'Modem'>> {
  const connection = new Connection(address);
  const ask = async (): Promise<Listing<'Modem'>> => {
    if (!(await connection.isOfonoPresent())) throw new Error('nothing has the name org.ofono');
    return listModems(connection);
  };
  const giveUp = async (): Promise<never> => {
    await delay(ANSWER_SECONDS * 1000, undefined, { ref: false });
    throw new Error(`no answer within ${ANSWER_SECONDS} s`);
  };
  try {
    return await Promise.race([ask(), giveUp()]);
  } finally {
    connection.close();
  }
}

function examineModem(modems: Listing<'Modem'>, conf: OfonoConf): Finding {
  const subject = `modem ${conf.label ?? conf.path}: known to oFono`;
  const [path, modem] = findModem(modems, conf.path) ?? [];
  if (path === undefined || !modem)
    return {
      subject,
      status: 'failure',
      detail: `nothing is at ${conf.path}; ${describeModems(modems)}`,
      remedy: 'Plug the modem in, or correct its path in resources.conf',
    };
  if (modem.Lockdown)
    return { subject, status: 'failure', detail: `${path} is in lockdown`, remedy: 'End the program that holds it' };
  return { subject, status: 'ok', detail: [path, modem.Manufacturer, modem.Model].filter(Boolean).join(' ') };
}

/** Checks that oFono answers and has the modem. It powers nothing. */
export default async function checkHealth(_context: Context, conf: OfonoConf): Promise<Finding[]> {
  // A modem with a service has its oFono only while a test runs.
  if (conf.service !== undefined) return [];
  const address = conf.bus_address ?? systemBusAddress();
  const subject = `oFono on ${address}`;
  try {
    return [{ subject, status: 'ok' }, examineModem(await askForModems(address), conf)];
  } catch (error) {
    const remedy = 'Start oFono (systemctl start ofono), and let this user send to org.ofono in the D-Bus policy';
    return [{ subject, status: 'failure', detail: messageOf(error), remedy }];
  }
}
