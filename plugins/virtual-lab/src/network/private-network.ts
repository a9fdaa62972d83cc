import { execFile } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { CellrigError, messageOf, type DemoRequest } from '@cellrig/core';
import { requirePrograms, searchPath } from '../programs.js';
import { shipped } from '../shipped.js';
import { namespaceRemedy } from './namespace-remedy.js';
import { preloadLibrary } from './preload.js';
import { kernelHasSctp } from './sctp.js';

/** RFC 2544 sets 198.18.0.0/15 aside for testing. Unlike 127.0.0.0/8, a phone can reach it through a tunnel. */
export const LAB_NET = '198.18';

/** In the namespace's own /run: each demo has its own network, so it shares no reservations. */
export const STATE_DIR = '/run/cellrig/state';

const CAP_NET_ADMIN = 1n << 12n;
const CAP_SYS_ADMIN = 1n << 21n;

/** Root in a container may lack these, and then needs a user namespace as any user does. */
function isPrivileged(): boolean {
  const effective = /^CapEff:\s*(\w+)/m.exec(readFileSync('/proc/self/status', 'utf8'))?.[1] ?? '0';
  const needed = CAP_NET_ADMIN | CAP_SYS_ADMIN;
  return (BigInt(`0x${effective}`) & needed) === needed;
}

function maySetGroups(): boolean {
  const policy = '/proc/self/setgroups';
  return isPrivileged() && !(existsSync(policy) && readFileSync(policy, 'utf8').startsWith('deny'));
}

async function unshareFlags(): Promise<string[]> {
  const flags = [...(isPrivileged() ? [] : ['--map-root-user']), '--net', '--mount'];
  await promisify(execFile)('unshare', [...flags, 'true']).catch((error: unknown) => {
    throw new CellrigError(
      'invalid',
      `cannot make a private network. ${messageOf(error).trim()}\n${namespaceRemedy()}`,
    );
  });
  return flags;
}

/** A command that runs the rest of its arguments in new network and mount namespaces, with SCTP. */
export async function privateNetwork({ cacheDir, log }: Pick<DemoRequest, 'cacheDir' | 'log'>): Promise<string[]> {
  requirePrograms('The virtual lab', { unshare: 'util-linux', setpriv: 'util-linux', mount: 'mount', ip: 'iproute2' });
  const [flags, hasSctp] = await Promise.all([unshareFlags(), kernelHasSctp()]);
  log.log(hasSctp ? "SCTP: the kernel's" : 'SCTP: this kernel has none, so a preloaded fallback carries it over TCP');
  const libraries = await Promise.all([
    hasSctp ? [] : preloadLibrary('sctp-fallback', cacheDir),
    // Without a compiler, captures are left to dumpcap.
    maySetGroups() ? [] : preloadLibrary('one-group', cacheDir).catch(() => []),
  ]);
  return [
    ...['unshare', ...flags],
    // After unshare, since new capabilities clear the setting. If this process is killed, the run then ends in order.
    ...['setpriv', '--pdeathsig', 'TERM'],
    ...['sh', shipped('enter.sh'), String(process.pid), searchPath(), `${LAB_NET}.0.1/16`, ...libraries.flat(), '--'],
  ];
}
