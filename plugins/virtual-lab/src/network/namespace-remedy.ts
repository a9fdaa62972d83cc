import { readFileSync } from 'node:fs';

/** The settings that keep an ordinary user from user namespaces, each with the value that does and one that does not. */
const OBSTACLES = [
  { name: 'kernel.apparmor_restrict_unprivileged_userns', blocks: '1', allows: '0' },
  { name: 'kernel.unprivileged_userns_clone', blocks: '0', allows: '1' },
  { name: 'user.max_user_namespaces', blocks: '0', allows: '10000' },
];

function sysctl(name: string): string | undefined {
  try {
    return readFileSync(`/proc/sys/${name.replace('.', '/')}`, 'utf8').trim();
  } catch {
    return undefined;
  }
}

/** What to do when no user namespace can be made. */
export function namespaceRemedy(read = sysctl): string {
  const changes = OBSTACLES.filter(({ name, blocks }) => read(name) === blocks).map(
    ({ name, allows }) => `${name}=${allows}`,
  );
  return changes.length > 0
    ? `This machine restricts user namespaces. Run as root, or allow them until the next boot: sudo sysctl -w ${changes.join(' ')}`
    : 'Run as root. A container needs --cap-add SYS_ADMIN --cap-add NET_ADMIN.';
}
