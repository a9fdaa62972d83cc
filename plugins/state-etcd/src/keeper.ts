import { execFile, spawn } from 'node:child_process';
import { closeSync, constants, mkdtempSync, openSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import type { Connection } from './gateway.js';
import type { Grant } from './renewal.js';

export interface Orders {
  readonly connection: Connection;
  readonly grant: Grant;
  readonly runPid: number;
}

export interface Keeper {
  /** The keeper renews the lease while any process has this descriptor open. */
  readonly keepAliveFd: number;
  readonly exited: Promise<void>;
  kill(): void;
}

/** Starts keeper-main.ts. The caller closes `keepAliveFd`. */
export async function startKeeper(connection: Connection, grant: Grant): Promise<Keeper> {
  const manifest = createRequire(import.meta.url).resolve('@cellrig/state-etcd/package.json');
  const orders: Orders = { connection, grant, runPid: process.pid };
  const { readFd, writeFd } = await openPipe();
  try {
    const child = spawn(process.execPath, [join(dirname(manifest), 'dist/keeper-main.js')], {
      // A session of its own spares it the signals for the run's group.
      detached: true,
      stdio: [readFd, 'ignore', 'ignore'],
      // Unlike arguments, the environment is hidden from other users. A debugger's options are for the run alone.
      env: { ...process.env, NODE_OPTIONS: undefined, CELLRIG_KEEPER: JSON.stringify(orders) },
    });
    return {
      keepAliveFd: writeFd,
      exited: new Promise((resolve) => child.once('exit', () => resolve()).on('error', () => resolve())),
      kill: () => void child.kill('SIGKILL'),
    };
  } finally {
    closeSync(readFd);
  }
}

/** Node gives no access to pipe(2), nor to the descriptors of a child's pipes. */
async function openPipe(): Promise<{ readFd: number; writeFd: number }> {
  const dir = mkdtempSync(join(tmpdir(), 'cellrig-'));
  try {
    const path = join(dir, 'pipe');
    await promisify(execFile)('mkfifo', ['--', path]);
    return { writeFd: openSync(path, constants.O_RDWR), readFd: openSync(path, constants.O_RDONLY) };
  } finally {
    rmSync(dir, { recursive: true });
  }
}
