import assert from 'node:assert/strict';
import type {} from '@cellrig/5g';
import type { TestEnv } from '@cellrig/runner';

/** The AMF refuses a gNB of a tracking area that it does not serve, and takes the same gNB with the right one. */
export default async function (tenv: TestEnv): Promise<void> {
  const [core, gnb] = [await tenv.core5g(), await tenv.gnb()];
  await core.start();

  gnb.configure({ tac: core.tac() ^ 0x100 });
  await assert.rejects(gnb.start(core), { code: 'rejected' });
  await tenv.wait('the core does not count the gNB', () => !core.gnbIsConnected(gnb), { timeout: 10 });

  gnb.configure({ tac: core.tac() });
  await gnb.start(core);
}
