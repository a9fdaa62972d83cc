import { mkdir, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { CellrigError, codeOf, messageOf, type Logger } from '@cellrig/core';
import { whileLocked } from './lock.js';

/** In each unpacked directory: the digest of the archive that it came from. */
const STAMP = '.cellrig-md5';
/** In inst/. Only the holder of the lock touches it, so what is found there was left by a run that was killed. */
const STAGING = '.unpacking';

interface Installation {
  readonly archive: string;
  readonly digest: string;
  readonly inst: string;
  /** Relative to `inst`. */
  readonly target: string;
}

const isCurrent = async ({ inst, target, digest }: Installation): Promise<boolean> =>
  (await readFile(join(inst, target, STAMP), 'utf8').catch(() => '')) === digest;

async function replace({ archive, digest, inst, target }: Installation): Promise<void> {
  const { extract, makeRealDirectory } = await import('./extract.js');
  const staging = join(inst, STAGING);
  const fresh = join(staging, 'new');
  await rm(staging, { recursive: true, force: true });
  await mkdir(fresh, { recursive: true });
  try {
    if ((await extract(archive, fresh)) !== digest) throw new Error('it has changed since its checksum was verified');
    // The archive may hold a link of that name.
    await rm(join(fresh, STAMP), { recursive: true, force: true });
    await writeFile(join(fresh, STAMP), digest, { flag: 'wx' });

    makeRealDirectory(inst, dirname(target));
    await rename(join(inst, target), join(staging, 'old')).catch((error: unknown) => {
      if (codeOf(error) !== 'ENOENT') throw error;
    });
    await rename(fresh, join(inst, target));
  } finally {
    await rm(staging, { recursive: true, force: true });
  }
}

/** Makes `inst/target` the content of the archive. No run ever sees it half unpacked. */
export async function install(installation: Installation, log: Logger): Promise<void> {
  if (await isCurrent(installation)) return;
  const { archive, inst } = installation;
  try {
    await whileLocked(inst, async () => {
      if (await isCurrent(installation)) return;
      log.dbg(`unpacking ${archive}`);
      await replace(installation);
    });
  } catch (error) {
    throw new CellrigError('invalid', `cannot unpack ${archive}: ${messageOf(error)}`, { cause: error });
  }
}
