import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { SetupError } from './commands.js';

const RESTRICTION = '/proc/sys/kernel/apparmor_restrict_unprivileged_userns';

/** Ubuntu sets the restriction from 24.04 on. It would fail every test that makes a network, each in its own words. */
export function requireUserNamespaces() {
  if (!existsSync(RESTRICTION) || readFileSync(RESTRICTION, 'utf8').trim() === '0') return;
  // Root is exempt, and so is a program with a profile of its own.
  if (spawnSync('unshare', ['--map-root-user', '--net', '--mount', 'true']).status === 0) return;
  throw new SetupError(
    'AppArmor keeps this user from making the user namespaces that the virtual lab runs in. Run as root, or allow ' +
      'them until the next boot with\n\n    sudo sysctl -w kernel.apparmor_restrict_unprivileged_userns=0\n',
  );
}
