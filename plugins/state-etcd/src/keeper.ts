import { spawn } from 'node:child_process';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import type { Connection } from './gateway.js';
import type { Grant } from './renewal.js';

export interface Orders {
  readonly connection: Connection;
  readonly grant: Grant;
  readonly runPid: number;
}

export interface Keeper {
  readonly exited: Promise<void>;
  /** Spares it the next renewal. */
  readonly tellRenewed: (at: number) => void;
  kill(): void;
}

/** Starts keeper-main.ts, which renews the lease while this process lives or the pipe has a writer. */
export function startKeeper(connection: Connection, grant: Grant, pipeFd: number): Keeper {
  const manifest = createRequire(import.meta.url).resolve('@cellrig/state-etcd/package.json');
  const orders: Orders = { connection, grant, runPid: process.pid };
  const child = spawn(process.execPath, [join(dirname(manifest), 'dist/keeper-main.js')], {
    // A session of its own spares it the signals for the run's group.
    detached: true,
    stdio: ['pipe', 'ignore', 'ignore', pipeFd],
    // Unlike arguments, the environment is hidden from other users. A debugger's options are for the run alone.
    env: { ...process.env, NODE_OPTIONS: undefined, CELLRIG_KEEPER: JSON.stringify(orders) },
  });
  child.stdin?.on('error', () => undefined);
  return {
    tellRenewed: (at) => void child.stdin?.write(`${at}\n`),
    exited: new Promise((resolve) => child.once('exit', () => resolve()).on('error', () => resolve())),
    kill: () => void child.kill('SIGKILL'),
  };
}
