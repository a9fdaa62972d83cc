import { existsSync } from 'node:fs';
import { copyFile, readFile, rm } from 'node:fs/promises';
import { delimiter, join } from 'node:path';
import { CellrigError, type Context } from '@cellrig/core';

/** From capabilities(7). */
const BITS = { net_admin: 12n, net_raw: 13n } as const;

export interface Privilege {
  readonly program: string;
  readonly archive: string;
  readonly capability: keyof typeof BITS;
}

/** Whether the programs that a process starts have the capability, given its /proc/PID/status. */
export function passesOn(status: string, capability: Privilege['capability']): boolean {
  const isRoot = /^Uid:\s+\d+\s+0\s/m.test(status);
  const mask = new RegExp(`^${isRoot ? 'CapEff' : 'CapAmb'}:\\s+(\\w+)`, 'm').exec(status)?.[1] ?? '0';
  return ((BigInt(`0x${mask}`) >> BITS[capability]) & 1n) === 1n;
}

/**
 * Resolves to an `argv[0]` that runs a local program with a capability. That is its plain name where cellrig can pass
 * the capability on. Elsewhere it is a copy, marked by the sudo script that osmo-gsm-tester's labs have installed.
 */
export async function privileged(context: Context, { program, archive, capability }: Privilege): Promise<string> {
  if (passesOn(await readFile('/proc/self/status', 'utf8'), capability)) return program;

  const script = `osmo-gsm-tester_setcap_${capability}.sh`;
  const dirs = [...(process.env.PATH ?? '').split(delimiter), '/usr/local/bin'];
  if (!dirs.some((dir) => existsSync(join(dir, script)))) {
    const name = `CAP_${capability.toUpperCase()}`;
    throw new CellrigError(
      'unsupported',
      `${program} needs ${name}. Give it to cellrig (AmbientCapabilities=${name} in a systemd unit), ` +
        `or install ${script} and allow it in sudoers.`,
    );
  }
  const { dir: sysroot } = await context.trial.sysroot(archive);
  const copy = join(context.directory(`${program}_setcap`), program);
  await copyFile(join(sysroot, 'bin', program), copy);
  context.defer(() => rm(copy, { force: true }));
  // The loader ignores LD_LIBRARY_PATH for a file with capabilities. RPATH, unlike RUNPATH, also serves its libraries.
  await context.run({
    name: 'patchelf',
    argv: ['patchelf', '--force-rpath', '--set-rpath', join(sysroot, 'lib'), copy],
  });
  await context.run({ name: 'setcap', argv: ['sudo', '--non-interactive', script, copy] });
  return copy;
}
