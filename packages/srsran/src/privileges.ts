import { posix } from 'node:path';
import type { Context, Host, RunNodeConf } from '@cellrig/core';
import { shell } from './shell.js';

/** CAP_NET_ADMIN makes a tunnel, and CAP_SYS_ADMIN enters a network namespace. */
const NEEDED = (1n << 12n) | (1n << 21n);
const NAMES = '+net_admin,+sys_admin';

// What osmo-gsm-tester's labs have installed, and often all that their sudoers allows.
const SETCAP_SCRIPT = 'osmo-gsm-tester_setcap_netsys_admin.sh';
const NETNS_SCRIPT = 'osmo-gsm-tester_netns_setup.sh';

/** How a host's user gets to make tunnels. */
type Way = 'capable' | 'scripts' | 'sudo';

async function wayOn(host: Host): Promise<Way> {
  const report = await shell(
    host,
    "read the user's rights",
    'cat /proc/self/status; command -v "$1" || :',
    SETCAP_SCRIPT,
  );
  const effective = BigInt(`0x${/^CapEff:\s*(\w+)/m.exec(report)?.[1] ?? '0'}`);
  if ((effective & NEEDED) === NEEDED) return 'capable';
  if (report.includes(SETCAP_SCRIPT)) return 'scripts';
  await shell(host, 'make tunnels, which takes root or sudo without a password,', 'sudo -n setpriv --version');
  return 'sudo';
}

/**
 * The command that runs a program of a deployed sysroot with the right to make tunnels; undefined if the user has that
 * right already. The program stays the user's own process, which the user can signal and whose files the user owns.
 */
export async function withCapabilities(
  context: Context,
  host: Host,
  { root, binary, cwd }: { root: string; binary: string; cwd: string },
): Promise<string[] | undefined> {
  const way = await wayOn(host);
  if (way === 'capable') return undefined;
  const [program, lib] = [posix.join(root, 'bin', binary), posix.join(root, 'lib')];

  if (way === 'scripts') {
    const copy = posix.join(cwd, binary);
    context.defer(() => shell(host, `remove ${copy}`, 'rm -f "$1"', copy));
    // The loader ignores LD_LIBRARY_PATH for a file with capabilities.
    const mark = 'cp "$1" "$2" && patchelf --force-rpath --set-rpath "$3" "$2" && sudo -n "$4" "$2"';
    await shell(host, `give ${binary} its capabilities`, mark, program, copy, lib, SETCAP_SCRIPT);
    return [copy];
  }

  // sudo drops the loader's variables, and sets root's HOME, where srsRAN could not keep its FFT plans.
  const script = `exec sudo -n setpriv --reuid "$(id -u)" --regid "$(id -g)" --init-groups \\
    --inh-caps ${NAMES} --ambient-caps ${NAMES} env HOME="$HOME" LD_PRELOAD="$LD_PRELOAD" "$@"`;
  return ['sh', '-c', script, 'sh', `LD_LIBRARY_PATH=${lib}`, program];
}

/** Makes a named network namespace that lasts until the test ends. */
export async function makeNetns(context: Context, runNode: RunNodeConf | undefined, name: string): Promise<void> {
  const host = await context.host(runNode);
  const way = await wayOn(host);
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
