import { createSocket, type Socket } from 'node:dgram';
import { once } from 'node:events';
import { HandsetError } from '../errors.js';

export interface Group {
  readonly addr: string;
  readonly port: number;
}

/** Room for what a full cell sends in several seconds, should the process be kept from reading. */
export const RECEIVE_BUFFER = 4 << 20;

/** A socket that receives this group alone, and whose own datagrams stay on the machine. */
export async function joinGroup({ addr, port }: Group): Promise<Socket> {
  const socket = createSocket({ type: 'udp4', reuseAddr: true, recvBufferSize: RECEIVE_BUFFER });
  try {
    // Linux hands a socket that is bound to 0.0.0.0 every group that anyone on the machine has joined.
    await once(socket.bind(port, addr), 'listening');
    socket.addMembership(addr);
    socket.setMulticastTTL(0);
    return socket;
  } catch (error) {
    socket.close();
    const reason = error instanceof Error ? error.message : String(error);
    const advice = 'It needs a route, such as: ip route add 224.0.0.0/4 dev lo';
    throw new HandsetError('no-service', `cannot join the multicast group ${addr}:${port} (${reason}). ${advice}`);
  }
}
