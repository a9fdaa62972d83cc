import { setTimeout as delay } from 'node:timers/promises';
import { messageOf, type Examination, type Finding } from '@cellrig/core';
import type { Listing } from './dbus/api.js';
import { Connection, systemBusAddress } from './dbus/connection.js';
import { describeModems, findModem, listModems } from './dbus/modem-list.js';
import { ofonoDriver, type OfonoConf } from './declarations.js';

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

async function examineBus(address: string, entries: readonly OfonoConf[]): Promise<Finding[]> {
  const subject = `oFono on ${address}`;
  try {
    const modems = await askForModems(address);
    return [{ subject, status: 'ok' }, ...entries.map((conf) => examineModem(modems, conf))];
  } catch (error) {
    const remedy = 'Start oFono (systemctl start ofono), and let this user send to org.ofono in the D-Bus policy';
    return [{ subject, status: 'failure', detail: messageOf(error), remedy }];
  }
}

/** Checks that oFono answers and has each modem of the lab. It powers nothing. */
export default async function checkModems(lab: Examination): Promise<Finding[]> {
  // A modem with a service has its oFono only while a test runs.
  const entries = lab.entries(ofonoDriver).filter(({ service }) => service === undefined);
  const addressOf = (conf: OfonoConf): string => conf.bus_address ?? systemBusAddress();
  const findings = [...new Set(entries.map(addressOf))].map((address) =>
    examineBus(
      address,
      entries.filter((conf) => addressOf(conf) === address),
    ),
  );
  return (await Promise.all(findings)).flat();
}
