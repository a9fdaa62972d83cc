import { CellrigError, type Context } from '@cellrig/core';
import type { AccessPoint } from './access-points.js';

/** Fails unless the main unit sends what is meant for a phone's IPv4 address into the device of its APN. */
export async function assertRouted(context: Context, { name, device }: AccessPoint, addr: string): Promise<void> {
  // Debian keeps `ip` out of a user's PATH.
  const script = 'PATH=$PATH:/usr/sbin:/sbin; ip route get "$1" 2>&1 || :';
  const answer = (await context.run({ name: 'ip', argv: ['sh', '-c', script, 'sh', addr] })).getStdout();
  if (answer.split(/\s+/).includes(device)) return;
  throw new CellrigError(
    'device',
    `osmo-ggsn's host has no route to ${addr} through ${device}, the device of the APN ${name}, so no reply can ` +
      `reach the phone. "ip route get" says: ${answer.trim().split('\n')[0] ?? ''}`,
  );
}
