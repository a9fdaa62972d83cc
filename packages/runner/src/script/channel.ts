import { readSync, writeSync } from 'node:fs';
import { Socket } from 'node:net';
import { onLines } from '../bridge/lines.js';
import { CALL_FD, EVENT_FD, type GuestEvent, type Notice, type Reply, type Request } from '../bridge/protocol.js';

const LINE_FEED = 0x0a;
const chunk = Buffer.allocUnsafe(64 * 1024);

export function notify(message: Request | Notice): void {
  writeAll(CALL_FD, Buffer.from(`${JSON.stringify(message)}\n`));
}

export function writeAll(fd: number, bytes: Buffer): void {
  for (let sent = 0; sent < bytes.length;) sent += uninterrupted(() => writeSync(fd, bytes, sent));
}

/** Blocks until the runner has answered. */
export function request(message: Request): Reply {
  notify(message);
  const parts: Buffer[] = [];
  do {
    const length = uninterrupted(() => readSync(CALL_FD, chunk));
    if (length === 0) throw new Error('the runner has gone');
    parts.push(Buffer.from(chunk.subarray(0, length)));
  } while (parts.at(-1)?.at(-1) !== LINE_FEED);
  return JSON.parse(Buffer.concat(parts).toString()) as Reply;
}

export function onEvent(listener: (event: GuestEvent) => void): void {
  onLines(new Socket({ fd: EVENT_FD, writable: false }), (line) => listener(JSON.parse(line) as GuestEvent));
}

/** A signal, such as the SIGCHLD of a program that the test started, can interrupt a blocking call. */
function uninterrupted(call: () => number): number {
  for (;;) {
    try {
      return call();
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      // A child process that shares the descriptor may have made it non-blocking.
      if (code === 'EAGAIN') Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
      else if (code !== 'EINTR') throw error;
    }
  }
}
