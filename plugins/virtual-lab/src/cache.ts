import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { mkdir, mkdtemp, rename, rm } from 'node:fs/promises';
import { join } from 'node:path';

/**
 * The directory under `parent` that was made from `inputs`; `fill` makes it if there is none yet.
 * Parallel callers may each fill one. They are equal, and the first to finish is kept.
 */
export async function cached(
  parent: string,
  inputs: unknown,
  fill: (dir: string) => Promise<unknown>,
): Promise<string> {
  const dir = join(parent, createHash('sha256').update(JSON.stringify(inputs)).digest('hex').slice(0, 12));
  if (existsSync(dir)) return dir;
  await mkdir(parent, { recursive: true });
  const draft = await mkdtemp(`${dir}.draft-`);
  try {
    await fill(draft);
    await rename(draft, dir).catch((error: unknown) => {
      if (!existsSync(dir)) throw error;
    });
  } finally {
    await rm(draft, { recursive: true, force: true });
  }
  return dir;
}
