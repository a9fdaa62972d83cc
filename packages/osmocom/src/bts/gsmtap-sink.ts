import { createSocket } from 'node:dgram';
import type { Context } from '@cellrig/core';
import { GSMTAP_PORT } from '../virtual-air.js';

/**
 * Takes the GSMTAP that is sent to an address of this machine, until the test ends. A datagram that nobody takes is
 * refused, and the sender learns of that by losing its next one. So a recording would lack every other message.
 */
export function sinkGsmtap(context: Context, addr: string): void {
  context.shared(`GSMTAP sink at ${addr}`, () => {
    // A virtual station on this machine has the port on all addresses.
    const socket = createSocket({ type: 'udp4', reuseAddr: true });
    socket.on('error', ({ message }) => context.log.dbg(`GSMTAP to ${addr} is left to others: ${message}`));
    context.defer(() => void socket.close());
    return socket.bind(GSMTAP_PORT, addr);
  });
}
