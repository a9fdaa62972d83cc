import { access, constants, readFile } from 'node:fs/promises';
import { CellrigError, messageOf, type Context, type IpAddress } from '@cellrig/core';
import { cfg, Daemon, daemonAddr, privileged, type Config } from '@cellrig/osmocom';
import { accessPointConfig, accessPoints } from './access-points.js';
import { assertRouted } from './route.js';

const PROGRAM = 'osmo-ggsn';

/** osmo-ggsn, where the phones' packets leave the mobile network through a TUN device for each APN. */
export class Ggsn extends Daemon {
  readonly #hasIpv6: boolean;

  constructor(context: Context, addr: string, hasIpv6: boolean) {
    super(context, { program: PROGRAM, vtyPort: 4260, ctrlPort: 4257 }, addr);
    this.#hasIpv6 = hasIpv6;
  }

  /** Fails if replies to a phone's IPv4 address would not find this GGSN. An address of no pool of its own passes. */
  async assertRouteTo(addr: string): Promise<void> {
    const point = accessPoints(this.addr(), this.#hasIpv6).find(({ ipv4 }) => ipv4 && addr.startsWith(`${ipv4}.`));
    if (point) await assertRouted(this.context, point, addr);
  }

  protected override async argv(configFile: string): Promise<readonly string[]> {
    // Without its devices osmo-ggsn would run on, and refuse every context.
    await access('/dev/net/tun', constants.R_OK | constants.W_OK).catch((cause: unknown) => {
      const remedy = 'Load the tun module and make the device readable and writable (mode 666 is usual).';
      throw new CellrigError('unsupported', `${PROGRAM} needs /dev/net/tun: ${messageOf(cause)}. ${remedy}`, { cause });
    });
    const program = await privileged(this.context, { program: PROGRAM, archive: PROGRAM, capability: 'net_admin' });
    return [program, '-c', configFile];
  }

  protected config(): Config {
    return cfg`
      ggsn ggsn0
       gtp state-dir .
       gtp bind-ip ${this.addr()}
       ${accessPoints(this.addr(), this.#hasIpv6).map(accessPointConfig)}
       default-apn internet
       no shutdown ggsn
    `;
  }
}

/** Whether a new network device can have an IPv6 address. */
function kernelHasIpv6(): Promise<boolean> {
  return readFile('/proc/sys/net/ipv6/conf/default/disable_ipv6', 'utf8').then(
    (disabled) => disabled.trim() === '0',
    () => false,
  );
}

export default async function createGgsn(context: Context, ipAddress?: IpAddress): Promise<Ggsn> {
  return new Ggsn(context, await daemonAddr(context, ipAddress), await kernelHasIpv6());
}
