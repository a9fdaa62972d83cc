import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import type { Context } from '@cellrig/core';
import type { PdpContext } from '@cellrig/handset';
import { makeNetns, shell, tuneForGprs } from '@cellrig/user-plane';

/** A TUN device never holds its senders back, so TCP is told how many segments the phone has room for. */
const UPLINK = 'cwnd lock 6 initcwnd 4';

/** The network namespace of one phone, which lasts until the test ends. */
export class Namespace {
  readonly name: string;
  #made: Promise<void> | undefined;

  constructor(
    private readonly context: Context,
    private readonly imsi: string,
  ) {
    this.name = `phone-${imsi}`;
  }

  /**
   * Gives a context a TUN device in the namespace, with its addresses and the default route. socat holds the device,
   * and trades its packets for datagrams on the loopback interface. Resolves to the function that removes it.
   */
  async connect(pdp: PdpContext): Promise<() => Promise<void>> {
    const { context } = this;
    await (this.#made ??= this.#make());
    // It is made beside those of all other phones, and a name has at most 15 characters.
    const device = `p${BigInt(this.imsi).toString(36)}-${pdp.nsapi}`;
    const socket = createSocket('udp4').on('error', (error) => context.log.dbg(`${device}: ${error.message}`));
    context.defer(() => socket.close());
    await once(socket.bind(0, '127.0.0.1'), 'listening');

    const ends = [`TUN,tun-name=${device},iff-no-pi`, `UDP4:127.0.0.1:${socket.address().port}`];
    const socat = await context.launch({ name: `socat_${device}`, argv: ['socat', '-d', '-d', ...ends] });
    const [, port] = await socat.waitForOutput(/connected from local address .*:(\d+)$/);
    socket.connect(Number(port), '127.0.0.1');
    await once(socket, 'connect');
    socket.on('message', (packet) => pdp.send(packet));

    const script = [`ip link set dev ${device} netns "$1"`, ...configuration(device, pdp)].join(' && ');
    await shell(context.localHost, `set up ${device} in the network namespace ${this.name}`, script, this.name);
    // socat ends if the kernel refuses a packet: while the device is down, or if it is not IP.
    const deliver = (packet: Uint8Array): void => {
      if (!context.signal.aborted && [4, 6].includes((packet[0] ?? 0) >> 4)) socket.send(packet);
    };
    pdp.on('packet', deliver);
    return () => {
      pdp.off('packet', deliver);
      return socat.terminate();
    };
  }

  async #make(): Promise<void> {
    await makeNetns(this.context, undefined, this.name);
    await tuneForGprs(this.context, this.name);
  }
}

/** Commands for a shell whose `$1` is the namespace. */
function configuration(device: string, { ipv4, ipv6 }: PdpContext): string[] {
  return [
    'link set dev lo up',
    // The phone has found its router already.
    ...(ipv6 ? [`link set dev ${device} addrgenmode none`] : []),
    `link set dev ${device} up`,
    ...(ipv4 ? [`address add ${ipv4}/32 dev ${device}`, `route replace default dev ${device} ${UPLINK}`] : []),
    // TS 23.060 9.2.1.1: the prefix is the phone's alone, so no duplicate address needs to be looked for.
    ...(ipv6 ? [`address add ${ipv6}/64 dev ${device} nodad`, `-6 route replace default dev ${device} ${UPLINK}`] : []),
  ].map((command) => `ip -netns "$1" ${command}`);
}
