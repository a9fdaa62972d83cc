import assert from 'node:assert/strict';
import { connectCall, measureAudio } from '@cellrig/networks';
import type { TestEnv } from '@cellrig/runner';
import { handovers, startTwoCells } from './lib/cells.ts';

const OUT_OF_REACH = 100;

/** The BSC is told to hand a phone over to a cell that cannot hear it. The phone comes back, and the call goes on. */
export default async function (tenv: TestEnv): Promise<void> {
  const { network, first, second, phones } = await startTwoCells(tenv);
  for (const phone of phones) phone.setAttenuation(second, OUT_OF_REACH);
  const call = await connectCall(tenv, ...phones);

  await measureAudio(tenv, call, async () => {
    const channels = await network.bsc.vty.getActiveLchans();
    const [, trx, timeslot, subslot] = channels.find((name) => /TCH.* ESTABLISHED/.test(name))?.split(/[- ]/) ?? [];
    assert.ok(subslot, `the call is on no traffic channel: ${channels.join(', ')}`);
    await network.bsc.vty.cmd(`bts 0 trx ${trx} timeslot ${timeslot} sub-slot ${subslot} handover 1`);
    const reported = async (): Promise<boolean> => (await handovers(network, 'failed')) > 0;
    await tenv.wait('the phone reports the failure on its old channel', reported, { timeout: 20 });
  });
  for (const phone of phones) assert.ok(phone.isServedBy(first), `${phone.label()} has left its cell`);
  await call.hangUp(phones[0]);
}
