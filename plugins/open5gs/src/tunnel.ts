import { CellrigError, type Context, type Host } from '@cellrig/core';
import { rightsOn, shell } from '@cellrig/user-plane';
import type { Addresses } from './addresses.js';

/** What osmo-gsm-tester's labs let their user run with sudo. It replaces a device of that name, and cannot delete one. */
const SETUP_SCRIPT = 'osmo-gsm-tester_open5gs_tun_setup.sh';

const make = (ip: string): string => `set -e
! ip link show "$1" >/dev/null 2>&1 || ${ip} link delete "$1"
${ip} -batch - <<END
tuntap add name $1 mode tun user $(id -u)
address add $2/$3 dev $1
link set $1 up
END`;

/** Makes the UPF's device until the test ends. It belongs to the user, so the UPF needs no rights and can restart. */
export async function makeTunnel(context: Context, host: Host, addresses: Addresses): Promise<void> {
  const { tunName, tunAddr, prefixLength, ueNet } = addresses;
  const [rights, routes] = await Promise.all([
    rightsOn(host),
    shell(host, 'read the routes', 'ip -o route show exact "$1"', ueNet),
  ]);
  const rival = [...routes.matchAll(/ dev (\S+)/g)].find(([, device]) => device !== tunName)?.[1];
  if (rival !== undefined) {
    throw new CellrigError(
      'conflict',
      `${host.name} routes the UEs' network ${ueNet} to ${rival} already. Give this core another tun_addr, ` +
        `or if nothing uses that device, as root: ip link delete ${rival}`,
    );
  }

  const what = `the core's tunnel ${tunName}`;
  const args = [tunName, tunAddr, String(prefixLength)];
  if (rights === 'scripts') {
    await shell(host, `make ${what}`, 'sudo -n "$@"', SETUP_SCRIPT, ...args);
    return;
  }
  const ip = rights === 'sudo' ? 'sudo -n ip' : 'ip';
  await shell(host, `make ${what}`, make(ip), ...args);
  context.defer(() => shell(host, `delete ${what}`, `${ip} link delete "$1"`, tunName));
}
