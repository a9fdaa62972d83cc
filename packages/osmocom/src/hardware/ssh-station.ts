import { codeOf, messageOf, type Context, type Host } from '@cellrig/core';

/** Seconds from power to an SSH login, on a small board that checks its flash. */
const BOOT_TIMEOUT = 180;

export function sshHost(context: Context, label: string, user: string, addr: string): Promise<Host> {
  return context.host({ label, run_type: 'ssh', run_addr: addr, ssh_user: user, ssh_addr: addr });
}

/** Waits for a host that has just got power. A refused login or host key ends the wait at once. */
export async function untilBooted(context: Context, label: string, host: Host): Promise<void> {
  let lastFault: string | undefined;
  const logIn = async (): Promise<boolean> => {
    try {
      const child = await host.spawn({ argv: ['true'] });
      child.stdout.resume();
      child.stderr.resume();
      return (await child.exited).code === 0;
    } catch (error) {
      if (codeOf(error) !== 'device') throw error;
      lastFault = messageOf(error);
      return false;
    }
  };
  await context.wait(`${label} boots`, logIn, { timeout: BOOT_TIMEOUT, timestep: 1, explain: () => lastFault });
}
