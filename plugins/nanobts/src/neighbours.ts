import { BlockList } from 'node:net';
import { text } from 'node:stream/consumers';
import { CellrigError, type Host } from '@cellrig/core';

/**
 * The main unit's addresses on the same Ethernet as `addr`, which are those that a broadcast reaches it from.
 * os.networkInterfaces() would leave out a port without carrier, as one is whose cable ends at a unit without power.
 */
export async function neighboursOf(mainUnit: Host, addr: string): Promise<string[]> {
  const env = { PATH: `${process.env.PATH ?? ''}:/usr/sbin:/sbin` };
  const ip = await mainUnit.spawn({ argv: ['ip', '-o', '-4', 'address', 'show', 'up'], env });
  const [listing, complaint, { code }] = await Promise.all([text(ip.stdout), text(ip.stderr), ip.exited]);
  if (code !== 0)
    throw new CellrigError('process-failed', `cannot list the main unit's addresses with ip: ${complaint.trim()}`);
  return [...listing.matchAll(/ inet ([\d.]+)\/(\d+)/g)].flatMap(([, address = '', prefix]) => {
    const subnet = new BlockList();
    subnet.addSubnet(address, Number(prefix));
    return subnet.check(addr) ? address : [];
  });
}

export const notOnSubnet = (addr: string): string =>
  `no interface of the main unit is on the subnet of ${addr}, and a nanoBTS is found by broadcast`;
