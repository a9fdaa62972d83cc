import assert from 'node:assert/strict';
import { startGsmNetwork } from '@cellrig/networks';
import type { TestEnv } from '@cellrig/runner';
import type {} from '@cellrig/virtual-modem';

/** Every phone of the suite registers. The KPIs give the distribution of the time that each took. */
export default async function (tenv: TestEnv): Promise<void> {
  const { hlr, msc } = await startGsmNetwork(tenv);
  const phones = await tenv.allResources(() => tenv.modem());
  const driver = await tenv.msDriver();
  const updates = driver.addTest('ul_test');
  for (const phone of phones) {
    await hlr.subscriberAdd(phone);
    driver.subscriberAdd(phone);
  }

  await driver.runTest({ rate: Number(tenv.configTestSpecific().rate ?? 8) });
  driver.printStats();

  const failures = updates.getResultValues().flatMap(({ failure }) => failure ?? []);
  assert.equal(
    failures.length,
    0,
    `${failures.length} of ${phones.length} phones failed. The first: ${failures[0] ?? ''}`,
  );
  await tenv.wait('the MSC lists every phone as attached', () => msc.subscriberAttached(...phones), { timeout: 30 });
}
