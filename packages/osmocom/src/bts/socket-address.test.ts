import { once } from 'node:events';
import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { dirname, join } from 'node:path';
import { expect, it } from '@jest/globals';
import { socketAddress } from './socket-address.js';

it('reaches a socket whose own path is too long, and leaves nothing', async () => {
  const cleanups = [];
  const context = { shared: (_, make) => make(), defer: (cleanup) => cleanups.push(cleanup) };
  const root = mkdtempSync('/tmp/cellrig-test-');
  const short = join(root, 'pcu_bts');
  // 60 characters, but 120 bytes.
  const long = join(root, 'ü'.repeat(60), 'pcu_bts');
  const server = createServer((socket) => socket.end('hello')).listen(short);
  try {
    await once(server, 'listening');
    expect(socketAddress(context, short)).toBe(short);
    mkdirSync(dirname(long));
    renameSync(short, long);

    const address = socketAddress(context, long);
    expect(Buffer.byteLength(address)).toBeLessThan(108);
    expect(String(await once(connect(address), 'data'))).toBe('hello');
    for (const cleanup of cleanups) await cleanup();
    expect([existsSync(dirname(dirname(address))), existsSync(long)]).toEqual([false, true]);
  } finally {
    server.close();
    rmSync(root, { recursive: true });
  }
});
