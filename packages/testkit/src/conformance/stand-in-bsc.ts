import { randomInt } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type Socket } from 'node:net';
import type { BtsController, Context } from '@cellrig/core';

const OML_PORT = 3002;

/** A BSC that speaks no A-bis: a station counts as connected while it holds a connection to the OML port. */
export async function startStandInBsc(context: Context): Promise<BtsController> {
  // The port is fixed, so runs that share a machine keep apart by their loopback address.
  const addr = `127.${randomInt(128, 255)}.${randomInt(256)}.${randomInt(1, 255)}`;
  const links = new Set<Socket>();
  const server = createServer((link) => {
    links.add(link);
    link.on('close', () => links.delete(link));
    link.on('error', () => undefined).resume();
  });
  context.defer(() => {
    server.close();
    for (const link of links) link.destroy();
  });
  await once(server.listen(OML_PORT, addr), 'listening');
  return { addr: () => addr, btsIsConnected: () => Promise.resolve(links.size > 0) };
}
