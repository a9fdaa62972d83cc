import { chmodSync, chownSync, statSync } from 'node:fs';
import { dirname } from 'node:path';

/** Opens a new file or directory to the users of the directory around it, whatever the umask, as state_dir promises. */
export function share(path: string): void {
  const { uid, gid, mode } = statSync(dirname(path));
  try {
    chownSync(path, process.getuid?.() === 0 ? uid : -1, gid);
  } catch {
    // We are not in the directory's group, so we got in as one of the others.
  }
  // Without the sticky bit, which would keep users from deleting what another has left.
  chmodSync(path, mode & (statSync(path).isDirectory() ? 0o2777 : 0o666));
}
