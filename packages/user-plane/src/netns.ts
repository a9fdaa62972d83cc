import type { Context, RunNodeConf } from '@cellrig/core';
import { rightsOn } from './rights.js';
import { shell } from './shell.js';

const NETNS_SCRIPT = 'osmo-gsm-tester_netns_setup.sh';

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
  await shell(host, `make ${what}`, `${ip} netns delete "$1" 2>/dev/null; ${ip} netns add "$1"`, name);
  context.defer(() => shell(host, `delete ${what}`, `${ip} netns delete "$1"`, name));
}
