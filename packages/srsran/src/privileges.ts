import type { Context, Host, RunNodeConf } from '@cellrig/core';
import { shell } from './shell.js';

/** CAP_NET_ADMIN makes a tunnel, and CAP_SYS_ADMIN enters a network namespace. */
const NEEDED = (1n << 12n) | (1n << 21n);
const NAMES = '+net_admin,+sys_admin';

interface Privileges {
  /** Goes before a command that needs root. */
  readonly asRoot: readonly string[];
  /** Goes before a daemon. It stays the user's own process, which the user can signal and whose files the user owns. */
  readonly withCapabilities: readonly string[];
}

/** How the host's user gets to make tunnels: by right, or through sudo. */
export async function privilegesOn(host: Host): Promise<Privileges> {
  const status = await shell(host, "read the user's capabilities", 'cat /proc/self/status');
  const field = (name: string): string => new RegExp(`^${name}:\\s*(\\w+)`, 'm').exec(status)?.[1] ?? '0';
  if ((BigInt(`0x${field('CapEff')}`) & NEEDED) === NEEDED) return { asRoot: [], withCapabilities: [] };

  await shell(host, 'make tunnels, which takes root or sudo without a password,', 'sudo -n setpriv --version');
  const identity = ['--reuid', field('Uid'), '--regid', field('Gid'), '--init-groups'];
  return {
    asRoot: ['sudo', '-n'],
    withCapabilities: ['sudo', '-n', 'setpriv', ...identity, '--inh-caps', NAMES, '--ambient-caps', NAMES],
  };
}

/** Makes a named network namespace that lasts until the test ends. */
export async function makeNetns(context: Context, runNode: RunNodeConf | undefined, name: string): Promise<void> {
  const host = await context.host(runNode);
  const { asRoot } = await privilegesOn(host);
  const run = (verb: string, script: string): Promise<string> =>
    shell(host, `${verb} the network namespace ${name}`, `name=$1; shift; ${script}`, name, ...asRoot, 'ip');
  // A run that was killed has left its namespace behind.
  await run('make', '"$@" netns delete "$name" 2>/dev/null; "$@" netns add "$name"');
  context.defer(() => run('delete', '"$@" netns delete "$name"'));
}
