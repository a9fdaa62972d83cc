import { posix } from 'node:path';
import type { Context, Host } from '@cellrig/core';
import { rightsOn, shell } from '@cellrig/user-plane';

const NAMES = '+net_admin,+sys_admin';
const SETCAP_SCRIPT = 'osmo-gsm-tester_setcap_netsys_admin.sh';

/**
 * The command that runs a program of a deployed sysroot with the right to make tunnels; undefined if the user has that
 * right already. The program stays the user's own process, which the user can signal and whose files the user owns.
 */
export async function withCapabilities(
  context: Context,
  host: Host,
  { root, binary, cwd }: { root: string; binary: string; cwd: string },
): Promise<string[] | undefined> {
  const way = await rightsOn(host);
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
