import { existsSync } from 'node:fs';
import { posix } from 'node:path';
import { CellrigError, type Command, type Exit, type Host, type Program } from '@cellrig/core';

/** What a host has to run for a program: taken from its sysroot, and in its network namespace. */
export async function commandOf(program: Program, host: Host, dir: string): Promise<Command> {
  const { sysroot, netns } = program;
  let [executable = '', ...args] = program.argv;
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
  if (netns !== undefined) [executable, args] = ['ip', ['netns', 'exec', netns, executable, ...args]];
  return { argv: [executable, ...args], env, cwd: program.cwd ?? (host.isLocal ? dir : undefined) };
}

/** Completes "osmo-bsc …". */
export function describeExit({ code, signal, cause }: Exit): string {
  if (cause !== undefined) return `ended: ${cause}`;
  return signal === null ? `exited with status ${code ?? '?'}` : `was killed by ${signal}`;
}
