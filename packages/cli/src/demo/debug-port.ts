import { spawn } from 'node:child_process';
import { readlinkSync } from 'node:fs';
import { createServer, type Socket } from 'node:net';
import { messageOf, type Logger } from '@cellrig/core';

const PORT = 9229;

const PIPE = `const inspector = require('net').connect(${PORT}, '127.0.0.1');
process.stdin.pipe(inspector).on('error', () => process.exit()).on('end', () => process.stdin.destroy()).pipe(process.stdout);`;

function connect(client: Socket, pid: number): void {
  const userOf = (who: number): string => readlinkSync(`/proc/${who}/ns/user`);
  const user = userOf(pid) === userOf(process.pid) ? [] : ['--user', '--preserve-credentials'];
  const inside = spawn('nsenter', ['--target', String(pid), ...user, '--net', process.execPath, '-e', PIPE], {
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  for (const part of [inside, inside.stdin]) part.on('error', () => client.destroy());
  client.on('error', () => inside.kill()).pipe(inside.stdin);
  inside.stdout.pipe(client);
}

/** Lets a debugger on this machine reach the inspector in the private network of a process, at the usual port. */
export function forwardDebugPort(pid: number, log: Logger): void {
  createServer((client) => {
    try {
      connect(client, pid);
    } catch {
      // The run has just ended.
      client.destroy();
    }
  })
    .on('error', (error) => log.err(`warning: no debugger can reach the tests: ${messageOf(error)}`))
    .listen(PORT, '127.0.0.1')
    .unref();
}
