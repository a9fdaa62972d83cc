import type { Host } from '@cellrig/core';
import { shell } from './shell.js';

/** CAP_NET_ADMIN makes a tunnel, and CAP_SYS_ADMIN enters a network namespace. */
const NEEDED = (1n << 12n) | (1n << 21n);

/** One of the scripts that osmo-gsm-tester's labs have installed. They are often all that their sudoers allows. */
const SCRIPT = 'osmo-gsm-tester_setcap_netsys_admin.sh';

/** How a host's user gets to make tunnels. */
export type Rights = 'capable' | 'scripts' | 'sudo';

const known = new WeakMap<Host, Promise<Rights>>();

async function ask(host: Host): Promise<Rights> {
  const report = await shell(host, "read the user's rights", 'cat /proc/self/status; command -v "$1" || :', SCRIPT);
  const effective = BigInt(`0x${/^CapEff:\s*(\w+)/m.exec(report)?.[1] ?? '0'}`);
  if ((effective & NEEDED) === NEEDED) return 'capable';
  if (report.includes(SCRIPT)) return 'scripts';
  await shell(host, 'make tunnels, which takes root or sudo without a password,', 'sudo -n setpriv --version');
  return 'sudo';
}

/** A hundred UEs on one host ask once. A refusal is not kept, since someone may mend it during the run. */
export function rightsOn(host: Host): Promise<Rights> {
  const answer = known.get(host) ?? ask(host);
  known.set(host, answer);
  answer.catch(() => known.delete(host));
  return answer;
}
