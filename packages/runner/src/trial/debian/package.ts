import { mkdir, rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { execa } from 'execa';
import type { Logger } from '@cellrig/core';
import { PrivateApt } from './apt.js';

/** Unpacks one Debian package into `dir`, which appears whole or not at all. It needs no root. */
export async function unpackDebianPackage(name: string, dir: string, log: Logger): Promise<void> {
  const draft = `${dir}.draft`;
  await rm(draft, { recursive: true, force: true });
  await mkdir(draft);
  try {
    log.log(`Downloading ${name} from Debian; nothing is installed`);
    const debs = await (await PrivateApt.open(join(draft, 'apt'), log)).download([name]);
    await execa('dpkg-deb', ['--extract', debs.get(name) ?? name, join(draft, 'files')]);
    await rename(join(draft, 'files'), dir);
  } finally {
    await rm(draft, { recursive: true, force: true });
  }
}
