import { createLab } from '@cellrig/testkit';
import { expect, it } from '@jest/globals';

it('says so when the real station gives up its clock, since cellrig has got no CPU', async () => {
  const lab = createLab({
    'suites/stall/suite.conf': 'resources: { ip_address: [{ times: 6 }], bts: [{ type: osmo-bts-trx }] }',
    'suites/stall/stall.ts': `
      import { setTimeout as sleep } from 'node:timers/promises';
      import { startGsmNetwork } from '@cellrig/networks';

      export default async function (tenv) {
        const { bts } = await startGsmNetwork(tenv);
        await bts.process.waitForOutput(/GSM clock skew: old fn=0/);
        // A test's parent is cellrig.
        process.kill(process.ppid, 'SIGSTOP');
        await sleep(3000);
        process.kill(process.ppid, 'SIGCONT');
        await tenv.sleep(30);
      }`,
  });
  const run = await lab.demo(['-s', 'stall']).finally(() => lab.dispose());
  expect(run.test('stall')).toMatchObject({
    type: 'device',
    message: expect.stringMatching(/trx-bts-1 has lost its frame clock: .* got no CPU .* a lower -j or --speed/),
  });
});
