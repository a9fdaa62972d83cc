import { afterAll, beforeAll, expect, it } from '@jest/globals';
import checkHealth from './health.js';
import { Rig } from './fixtures/rig.js';

let rig;
beforeAll(async () => (rig = await Rig.start()));
afterAll(() => rig.stop());

const examine = async (...entries) => (await Promise.all(entries.map((conf) => checkHealth(rig.context, conf)))).flat();

it('tells which modems the real ofonod has and lacks, and powers none', async () => {
  const bus_address = rig.daemon.busAddress;
  await rig.open({ features: [], imsi: '001010000000001' });
  const findings = await examine(
    { label: 'alice', path: '/first', bus_address },
    { path: '/third', bus_address },
    { path: '/only_in_tests', service: 'virtual' },
  );
  expect(findings).toMatchObject([
    { subject: `oFono on ${bus_address}`, status: 'ok' },
    { subject: 'modem alice: known to oFono', status: 'ok', detail: '/first' },
    { subject: `oFono on ${bus_address}`, status: 'ok' },
    { status: 'failure', detail: 'nothing is at /third; oFono has /first, /second' },
  ]);
  expect(rig.peer.commands).toEqual([]);
  await rig.endTest();
});

it('tells a bus without oFono from no bus', async () => {
  const entry = { path: '/first', bus_address: rig.daemon.busAddress };
  await rig.daemon.ofonod.terminate();
  expect(await examine(entry)).toMatchObject([{ status: 'failure', detail: 'nothing has the name org.ofono' }]);
  await rig.daemon.bus.terminate();
  expect(await examine(entry)).toMatchObject([
    { status: 'failure', detail: expect.stringMatching(/no D-Bus.*ENOENT/) },
  ]);
});
