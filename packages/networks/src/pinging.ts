import type { Process } from '@cellrig/core';
import type { TestEnv } from '@cellrig/runner';
import type { LteNetwork } from './lte.js';
import { resultsOf } from './ping.js';

const REPLY_SECONDS = 60;

/** A ping that goes on while a test does other things. */
export interface Pinging {
  /** Resolves when this many more replies have come. */
  answered(count: number): Promise<void>;
  /** The sequence numbers of the requests without a reply, although a later one has one. */
  lost(): readonly number[];
  /** Resolves to the ping, for `assertNoLoss`. */
  stop(): Promise<Process>;
}

/** Pings the UE from the core, five times a second. Resolves at the first reply. */
export async function startPinging(tenv: TestEnv, { epc, ue }: LteNetwork): Promise<Pinging> {
  const ping = await epc.prepareProcess('ping', ['ping', '-n', '-i', '0.2', ue.getAssignedAddr() ?? '']);
  const replies = (): number => resultsOf(ping).roundTrips.length;
  const answered = async (count: number): Promise<void> => {
    const goal = replies() + count;
    await tenv.wait(`${ue.label()} answers ${count} more pings`, () => replies() >= goal, {
      timeout: REPLY_SECONDS,
      explain: () => ["The ping's last lines:", ...ping.lastLines(5)].join('\n  '),
    });
  };
  await ping.launch();
  await answered(1);
  return { answered, lost: () => resultsOf(ping).lost, stop: () => ping.terminate().then(() => ping) };
}
