import { mkdtempSync, symlinkSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { posix } from 'node:path';
import type { Context } from '@cellrig/core';

/** unix(7): `sun_path` has 108 bytes, with the final NUL. */
const LONGEST_ADDRESS = 107;

/** A path that reaches a local socket and fits a socket address: its own, or one through a link that lasts the test. */
export function socketAddress(context: Context, path: string): string {
  if (Buffer.byteLength(path) <= LONGEST_ADDRESS) return path;
  return context.shared(`socket address of ${path}`, () => {
    // Not TMPDIR, which CI jobs point into the same long workspace.
    const dir = mkdtempSync('/tmp/cellrig-socket-');
    context.defer(() => rm(dir, { recursive: true, force: true }));
    symlinkSync(posix.dirname(path), posix.join(dir, 'dir'));
    return posix.join(dir, 'dir', posix.basename(path));
  });
}
