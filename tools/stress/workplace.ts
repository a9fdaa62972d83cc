import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';
import { startEtcd } from './etcd-server.js';

const CACHE = fileURLToPath(new URL('../../.cache', import.meta.url));

export interface Workplace {
  readonly dir: string;
  /** The workers' program, bundled so that each starts fast. */
  readonly script: string;
  readonly etcdUrl: string | undefined;
}

/** Gives a crowd of workers a directory, and an etcd if `store` is that, for the time of `work`. */
export async function inWorkplace<T>(main: URL, store: string, work: (place: Workplace) => Promise<T>): Promise<T> {
  // Inside the repository, where the bundled worker finds its packages.
  mkdirSync(CACHE, { recursive: true });
  const dir = mkdtempSync(join(CACHE, 'stress-'));
  // Every read walks past each deleted key until that is compacted, and a crowd makes a lab's day of them in a minute.
  const etcd = store === 'etcd' ? await startEtcd('http', ['--auto-compaction-retention=1m']) : undefined;
  try {
    const outfile = join(dir, 'worker.mjs');
    buildSync({ entryPoints: [fileURLToPath(main)], outfile, bundle: true, format: 'esm', packages: 'external' });
    return await work({ dir, script: outfile, etcdUrl: etcd?.url });
  } finally {
    await etcd?.stop();
    rmSync(dir, { recursive: true });
  }
}
