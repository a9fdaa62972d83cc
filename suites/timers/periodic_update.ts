import assert from 'node:assert/strict';
import type { TestEnv } from '@cellrig/runner';
import { counted, LEEWAY, startNetwork, T3212, within } from './lib/network.ts';

/** An idle phone reports every T3212, which keeps it attached for longer than the MSC waits for a silent one. */
export default async function (tenv: TestEnv): Promise<void> {
  const network = await startNetwork(tenv);
  const [phone] = await network.attach([await tenv.modem()]);
  const test = tenv.test();

  const nextUpdate = async (count: number): Promise<number> => {
    const since = test.elapsedTime();
    const hasCome = async (): Promise<boolean> => (await counted(network, 'loc_update_type:periodic')) >= count;
    await tenv.wait(`the MSC gets periodic location update ${count}`, hasCome, within(T3212));
    const seconds = Math.round(test.elapsedTime() - since);
    assert.ok(seconds >= T3212 - LEEWAY, `update ${count} came after ${seconds} s, and T3212 is ${T3212} s`);
    return seconds;
  };
  test.setKpis({ first_update_s: await nextUpdate(1), second_update_s: await nextUpdate(2) });

  assert.ok(
    await network.msc.subscriberAttached(phone),
    `the MSC has detached ${phone.label()} in spite of its updates`,
  );
}
