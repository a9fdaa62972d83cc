import { statfsSync } from 'node:fs';
import { hostname, uptime } from 'node:os';
import type { Reservation } from '@cellrig/core';
import { readIfThere } from './shared-dir.js';

/** statfs(2) types: NFS, SMB, CIFS, SMB2, Ceph, 9P and FUSE. */
const NETWORK_FILE_SYSTEMS = [0x6969, 0x517b, 0xff534d42, 0xfe534d42, 0xc36400, 0x1021997, 0x65735546];

/** Tells one running kernel from all others. Containers share their host's. */
export function bootId(): string {
  return readIfThere('/proc/sys/kernel/random/boot_id')?.trim() ?? '';
}

/**
 * Whether a run that began under another kernel was this machine's before a reboot. If not, the directory is shared
 * over a network, which pipes do not cross, and the run may well be alive.
 */
export function predatesReboot({ host, since = 0 }: Reservation, stateDir: string): boolean {
  if (host === hostname()) return true;
  return since < Date.now() - uptime() * 1000 && !NETWORK_FILE_SYSTEMS.includes(statfsSync(stateDir).type);
}
