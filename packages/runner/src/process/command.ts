import { existsSync } from 'node:fs';
import { posix } from 'node:path';
import { CellrigError, type Command, type Exit, type Host, type Program } from '@cellrig/core';

// Entering a namespace takes CAP_SYS_ADMIN. Labs that come from osmo-gsm-tester grant that to one script, with sudo.
const ENTER_NETNS = `PATH=$PATH:/usr/sbin:/sbin
if [ "$(id -u)" = 0 ] || ip netns exec "$1" true 2>/dev/null; then exec ip netns exec "$@"
elif command -v osmo-gsm-tester_netns_exec.sh >/dev/null; then exec sudo -n osmo-gsm-tester_netns_exec.sh "$@"
else exec sudo -n ip netns exec "$@"; fi`;

/** What a host has to run for a program: taken from its sysroot, and in its network namespace. */
export async function commandOf(program: Program, host: Host, dir: string): Promise<Command> {
  const { sysroot, netns, realTime } = program;
  const args = program.argv.slice(1);
  let executable = program.argv[0] ?? '';
  let { env } = program;
  if (sysroot) {
    const root = await host.deploy(sysroot);
    env = { LD_LIBRARY_PATH: posix.join(root, 'lib'), ...env };
    if (!executable.includes('/')) {
      if (!existsSync(posix.join(sysroot.dir, 'bin', executable))) {
        throw new CellrigError('not-found', `the trial's archive ${sysroot.name} has no bin/${executable}`);
      }
      executable = posix.join(root, 'bin', executable);
    }
  }
  const cwd = program.cwd ?? (host.isLocal ? dir : undefined);
  if (netns === undefined) return { argv: [executable, ...args], env, cwd, realTime };
  // sudo would drop the environment.
  const variables = Object.entries(env ?? {}).map(([name, value]) => `${name}=${value}`);
  const inside = [...(variables.length > 0 ? ['env', ...variables] : []), executable, ...args];
  return { argv: ['sh', '-c', ENTER_NETNS, 'cellrig', netns, ...inside], cwd, realTime };
}

/** Completes "osmo-bsc …". */
export function describeExit({ code, signal, cause }: Exit): string {
  if (cause !== undefined) return `ended: ${cause}`;
  return signal === null ? `exited with status ${code ?? '?'}` : `was killed by ${signal}`;
}
