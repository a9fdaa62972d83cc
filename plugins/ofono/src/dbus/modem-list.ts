import { realpathSync } from 'node:fs';
import type { Listing } from './api.js';
import type { Connection } from './connection.js';

export async function listModems(connection: Connection): Promise<Listing<'Modem'>> {
  const request = { what: "oFono's GetModems", path: '/', interface: 'org.ofono.Manager', member: 'GetModems' };
  return (await connection.call(request))[0] as Listing<'Modem'>;
}

/** oFono knows a device by its real directory, and /sys/bus/usb/devices holds links to those. */
function followLinks(path: string): string {
  try {
    return realpathSync(path);
  } catch {
    return path;
  }
}

/** The modem that a `path` in resources.conf names: by object path, or else by sysfs path. */
export function findModem(modems: Listing<'Modem'>, wanted: string): Listing<'Modem'>[number] | undefined {
  const path = wanted.replace(/\/+$/, '');
  const device = followLinks(path);
  return modems.find(([objectPath]) => objectPath === path) ?? modems.find(([, modem]) => modem.SystemPath === device);
}

export function describeModems(modems: Listing<'Modem'>): string {
  const names = modems.map(([path, { SystemPath }]) => (SystemPath ? `${path} (${SystemPath})` : path));
  return names.length > 0 ? `oFono has ${names.sort().join(', ')}` : 'oFono has no modems';
}
