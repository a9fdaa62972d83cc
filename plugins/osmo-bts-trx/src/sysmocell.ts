import type { Context, Host } from '@cellrig/core';

export const SYSMOCELL_CLI = '/cx/bin/ccli';

/** Seconds. Its radio comes up well after its SSH server. */
const UNLOCK_TIMEOUT = 120;

/** The transceiver of a sysmoCell 5000 is part of its firmware, and only has to be let on the air. */
export async function unlockSysmoCell(context: Context, label: string, host: Host): Promise<void> {
  const dir = context.directory('sysmocell-unlock');
  let answer: string[] = [];
  const unlock = async (): Promise<boolean> => {
    const cli = context.process({ name: 'ccli', argv: [SYSMOCELL_CLI, '-c', 'gsm.unlock'], host, dir });
    const { code } = await cli.launchSync(false);
    answer = cli.lastLines();
    return code === 0 && /\bOK\b/.test(cli.getStdout());
  };
  await context.wait(`${label} unlocks its transceiver`, unlock, {
    timeout: UNLOCK_TIMEOUT,
    timestep: 1,
    explain: () => `Its last answer to gsm.unlock: ${answer.join(' ')}`,
  });
}
