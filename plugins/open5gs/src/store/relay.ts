import { once } from 'node:events';
import { mkdtemp, rm } from 'node:fs/promises';
import { createServer, type Socket } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Context, Host } from '@cellrig/core';

/** Every Debian host has bash, and few have socat. */
const PIPE = 'exec 3<>"/dev/tcp/$1/$2" || exit; cat <&3 & exec cat >&3';

/** Resolves to a Unix socket here that leads to a port which only `host` can reach, until the test ends. */
export async function relayTo(context: Context, host: Host, addr: string, port: string): Promise<string> {
  const carry = async (socket: Socket): Promise<void> => {
    const child = await host.spawn({ argv: ['bash', '-c', PIPE, 'bash', addr, port] });
    const end = (): void => child.kill('SIGKILL');
    if (socket.destroyed) end();
    socket.on('close', end).pipe(child.stdin);
    child.stdout.pipe(socket);
    child.stderr.resume();
    await child.exited;
  };
  const sockets = new Set<Socket>();
  const server = createServer((socket) => {
    sockets.add(socket);
    // The driver hears of a failure when its socket closes, and says what it was doing.
    const close = (): void => void socket.destroy();
    socket.on('error', close);
    carry(socket).then(close, close);
  });
  // Only this user can enter the directory.
  const dir = await mkdtemp(join(tmpdir(), 'cellrig-'));
  context.defer(async () => {
    server.close();
    for (const socket of sockets) socket.destroy();
    await rm(dir, { recursive: true, force: true });
  });
  const path = join(dir, 'mongo.sock');
  await once(server.listen(path), 'listening');
  return path;
}
