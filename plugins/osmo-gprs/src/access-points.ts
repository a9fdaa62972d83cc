import { cfg, type Config } from '@cellrig/osmocom';

export interface AccessPoint {
  readonly name: string;
  readonly device: string;
  /** The first three octets of its pool of IPv4 addresses. */
  readonly ipv4?: string;
  /** The first three groups of its pool of IPv6 prefixes. */
  readonly ipv6?: string;
}

const OFFERED = [
  { name: 'internet', v4: true, v6: false },
  { name: 'inet6', v4: false, v6: true },
  { name: 'inet46', v4: true, v6: true },
];

/** The APNs of the GGSN at an address. Devices and pools follow from it, so that several can run on one machine. */
export function accessPoints(addr: string, hasIpv6: boolean): AccessPoint[] {
  const [, , third = 0, fourth = 0] = addr.split('.').map(Number);
  // 100.64/10 (RFC 6598) and fd00::/8 (RFC 4193) are routed nowhere, and labs seldom use them for themselves.
  return OFFERED.map(({ name, v4, v6 }, index) => ({
    name,
    device: `ggsn${third}-${fourth}-${index}`,
    ipv4: v4 ? `100.${64 + (v6 ? 32 : 0) + (third % 32)}.${fourth}` : undefined,
    ipv6: v6 && hasIpv6 ? `fdce:${(third * 256 + fourth).toString(16)}:${index}` : undefined,
  })).filter(({ ipv4, ipv6 }) => ipv4 ?? ipv6);
}

/** Some modems refuse a context without a name server, so the gateway's own address is given as one. */
export function accessPointConfig({ name, device, ipv4, ipv6 }: AccessPoint): Config {
  const v4 =
    ipv4 !== undefined &&
    cfg`
      ip prefix dynamic ${ipv4}.0/24
      ip ifconfig ${ipv4}.1/24
      ip dns 0 ${ipv4}.1
    `;
  const v6 =
    ipv6 !== undefined &&
    cfg`
      ipv6 prefix dynamic ${ipv6}::/56
      ipv6 ifconfig ${ipv6}::1/56
      ipv6 link-local fe80::1/64
      ipv6 dns 0 ${ipv6}::1
    `;
  return cfg`
    apn ${name}
     gtpu-mode tun
     tun-device ${device}
     type-support ${(v4 ? 'v4' : '') + (v6 ? 'v6' : '')}
     ${v4}
     ${v6}
     no shutdown
  `;
}
