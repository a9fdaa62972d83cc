import { existsSync, writeFileSync } from 'node:fs';
import { isIPv4 } from 'node:net';
import { join } from 'node:path';
import { CellrigError, type Context, type Process } from '@cellrig/core';
import type { Ipv4Settings, Ipv6Settings, Properties } from './dbus/api.js';

/** In place of udhcpc's own script, which would rewrite the host's /etc/resolv.conf from inside the namespace. */
const REPORT_LEASE = '#!/bin/sh\n[ "$1" != bound ] || echo "lease,$ip,$subnet,${router%% *}"\n';

type Bearer = Pick<Properties['ConnectionContext'], 'Settings' | 'IPv6.Settings'>;

interface Link {
  readonly name: string;
  ipv4?: string;
}

/**
 * The network namespace of one modem. The namespace and the interface in it outlast the test: udev reports each move
 * as a removal, and a lab that has moved its interfaces at boot must find them where it put them.
 */
export class DataPlane {
  /** By context. */
  readonly #links = new Map<string, Link>();
  #dir: string | undefined;

  constructor(
    private readonly context: Context,
    private readonly label: string,
    readonly netns: string,
  ) {}

  /** The address that a context's interface was given. */
  ipv4Of(id: string): string | undefined {
    return this.#links.get(id)?.ipv4;
  }

  async connect(id: string, { Settings: ipv4 = {}, 'IPv6.Settings': ipv6 = {} }: Bearer): Promise<void> {
    const name = ipv4.Interface ?? ipv6.Interface;
    if (name === undefined) throw this.#error(`oFono names no network interface for ${id}`);
    await this.#moveIn(name);
    const link: Link = { name };
    this.#links.set(id, link);
    await this.#ip('link', 'set', 'dev', 'lo', 'up');
    // A run that was killed has left its address behind.
    await this.#ip('address', 'flush', 'dev', name, 'scope', 'global');
    await this.#ip('link', 'set', 'dev', name, 'up');
    if (ipv4.Method)
      link.ipv4 = await this.#configureIpv4(name, ipv4.Method === 'dhcp' ? await this.#lease(name) : ipv4);
    if (ipv6.Interface) await this.#configureIpv6(name, ipv6);
  }

  /** Takes the interface down, which oFono cannot do from outside the namespace. */
  async disconnect(id: string): Promise<void> {
    const link = this.#links.get(id);
    this.#links.delete(id);
    // The interface of a PPP context ends with it.
    if (!link || !(await this.#holds(link.name))) return;
    await this.#ip('address', 'flush', 'dev', link.name);
    await this.#ip('link', 'set', 'dev', link.name, 'down');
  }

  async disconnectAll(): Promise<void> {
    for (const id of [...this.#links.keys()]) await this.disconnect(id);
  }

  async #moveIn(name: string): Promise<void> {
    if (!existsSync(join('/run/netns', this.netns))) await this.#ipOutside('netns', 'add', this.netns);
    if (!(await this.#holds(name))) await this.#ipOutside('link', 'set', 'dev', name, 'netns', this.netns);
  }

  async #holds(name: string): Promise<boolean> {
    const links = JSON.parse((await this.#ip('-json', 'link', 'show')).getStdout()) as { ifname: string }[];
    return links.some(({ ifname }) => ifname === name);
  }

  async #lease(name: string): Promise<Ipv4Settings> {
    const dir = this.#directory();
    const script = join(dir, 'report-lease');
    writeFileSync(script, REPORT_LEASE, { mode: 0o755 });
    const argv = ['busybox', 'udhcpc', '-f', '-q', '-n', '-t', '15', '-T', '1', '-i', name, '-s', script];
    const client = await this.context.run({ name: 'udhcpc', argv, dir, netns: this.netns });
    const [, Address, Netmask, Gateway] = /^lease,(.*),(.*),(.*)$/m.exec(client.getStdout()) ?? [];
    return { Address, Netmask, Gateway };
  }

  async #configureIpv4(name: string, { Address = '', Netmask = '', Gateway = '' }: Ipv4Settings): Promise<string> {
    if (!isIPv4(Address)) throw this.#error(`the network has given ${name} no IPv4 address`);
    await this.#ip('address', 'replace', `${Address}/${isIPv4(Netmask) ? Netmask : '32'}`, 'dev', name);
    // A modem's gateway is made up by its firmware, and need not lie in the subnet.
    const via = isIPv4(Gateway) && Gateway !== '0.0.0.0' && Gateway !== Address ? ['via', Gateway, 'onlink'] : [];
    await this.#ip('route', 'replace', 'default', 'dev', name, ...via);
    return Address;
  }

  async #configureIpv6(name: string, { Address, PrefixLength = 64, Gateway }: Ipv6Settings): Promise<void> {
    // TS 23.060 9.2.1.1: the prefix is the phone's alone, so no duplicate address needs to be looked for.
    if (Address) await this.#ip('-6', 'address', 'replace', `${Address}/${PrefixLength}`, 'dev', name, 'nodad');
    await this.#ip('-6', 'route', 'replace', 'default', 'dev', name, ...(Gateway ? ['via', Gateway, 'onlink'] : []));
  }

  #ip(...args: string[]): Promise<Process> {
    return this.context.run({ name: 'ip', dir: this.#directory(), argv: ['ip', ...args], netns: this.netns });
  }

  #ipOutside(...args: string[]): Promise<Process> {
    return this.context.run({ name: 'ip', dir: this.#directory(), argv: ['ip', ...args] });
  }

  #directory(): string {
    return (this.#dir ??= this.context.directory(`netns_${this.netns}`));
  }

  #error(message: string): CellrigError {
    return new CellrigError('device', `${this.label}: ${message}`);
  }
}
