import { startGsmNetwork, type GsmNetwork } from '@cellrig/networks';
import type {} from '@cellrig/osmo-core';
import type { TestEnv } from '@cellrig/runner';

export const MINUTE = 60;
/** The shortest that a cell can broadcast: one tenth of an hour (TS 44.018 10.5.2.11). */
export const T3212 = 6 * MINUTE;
/** For how long the MSC keeps a phone that it does not hear from. */
export const DETACH_TIMER = 8 * MINUTE;
/** Seconds by which a procedure may miss its timer. */
export const LEEWAY = 30;

/** Waits of minutes need no more than a look every other second. */
export const within = (seconds: number): { timeout: number; timestep: number } => ({
  timeout: seconds + LEEWAY,
  timestep: 2,
});

/** A network with these two timers. */
export function startNetwork(tenv: TestEnv): Promise<GsmNetwork> {
  return startGsmNetwork(tenv, {
    configure({ bsc, msc }) {
      bsc.editConfig((config) => `${config}\nnetwork\n timer net T3212 ${T3212 / (6 * MINUTE)}\n`);
      msc.editConfig((config) => `${config}\nmsc\n timer vlr T3212 ${DETACH_TIMER / MINUTE}\n`);
    },
  });
}

/** One of the MSC's counters, such as `sms:delivered`. */
export async function counted({ msc }: GsmNetwork, name: string): Promise<number> {
  return Number(await msc.ctrl.getVar(`rate_ctr.abs.msc.0.${name}`));
}
