import type { Context, Host, RunNodeConf } from '@cellrig/core';
import { rightsOn } from './rights.js';
import { shell } from './shell.js';

const NETNS_SCRIPT = 'osmo-gsm-tester_netns_setup.sh';

/** The namespaces to delete on a host when the test ends. One command takes them all, since there may be hundreds. */
function doomedOn(context: Context, host: Host, ip: string): Set<string> {
  const byHost = context.shared('user-plane: namespaces', () => new Map<Host, Set<string>>());
  const known = byHost.get(host);
  if (known) return known;
  const names = new Set<string>();
  byHost.set(host, names);
  context.defer(() => {
    // A driver that was still starting gets a clean-up of its own.
    byHost.delete(host);
    const script = `for name; do ${ip} netns delete "$name" || status=1; done; exit "\${status:-0}"`;
    return shell(host, "delete the UEs' network namespaces", script, ...names);
  });
  return names;
}

/** Makes a named network namespace that lasts until the test ends. */
export async function makeNetns(context: Context, runNode: RunNodeConf | undefined, name: string): Promise<void> {
  const host = await context.host(runNode);
  const way = await rightsOn(host);
  const what = `the network namespace ${name}`;
  if (way === 'scripts') {
    // The script cannot delete one, and takes over one that exists.
    await shell(host, `make ${what}`, 'sudo -n "$1" "$2"', NETNS_SCRIPT, name);
    return;
  }

  const ip = way === 'sudo' ? 'sudo -n ip' : 'ip';
  // A run that was killed has left its namespace behind.
  const script = `[ ! -e "/run/netns/$1" ] || ${ip} netns delete "$1"; ${ip} netns add "$1"`;
  await shell(host, `make ${what}`, script, name);
  doomedOn(context, host, ip).add(name);
}
