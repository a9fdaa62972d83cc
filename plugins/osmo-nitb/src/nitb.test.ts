// Against a stand-in. The config lines expected here are ones that a build of osmo-nitb 1.4.1 accepts.
import { readFileSync } from 'node:fs';
import { createLab } from '@cellrig/testkit';
import { afterAll, beforeAll, expect, it } from '@jest/globals';

const standIn = readFileSync(new URL('fixtures/osmo-nitb.cjs', import.meta.url), 'utf8');
const lab = createLab({
  'prefix/bin/osmo-nitb': `#!${process.execPath}\n${standIn}`,
  'prefix/lib/none': '',
  'bts/bin/osmo-bts-virtual': '#!/bin/sh\necho OsmoBTS version 1.11.0\n',
  'bts/lib/none': '',
  'resources.conf': `
ip_address: [{ addr: 127.0.9.2 }]
bts: [{ type: osmo-bts-virtual, addr: 127.0.9.3, ipa_unit_id: 13, band: GSM-1800 }]
modem: [{ type: virtual, label: phone, imsi: '001010000000001', auth_algo: comp128v1, ki: ${'ab'.repeat(16)} }]
`,
  'defaults.conf': 'nitb:\n  net: { mcc: 262, mnc: 42, short_name: box, auth_policy: accept-all, encryption: a5_1 }\n',
  'suites/box/suite.conf': 'resources: { ip_address: [{ times: 1 }], bts: [{ times: 1 }], modem: [{ times: 1 }] }\n',
  'suites/box/box.js': `import assert from 'node:assert/strict';
    export default async (tenv) => {
      const [nitb, bts, modem, esme] = [await tenv.nitb(), await tenv.bts(), await tenv.modem(), await tenv.esme()];
      nitb.btsAdd(bts);
      nitb.smsc.esmeAdd(esme);
      await nitb.start();
      assert.deepEqual(nitb.mccMnc(), ['262', '42']);
      assert.ok(await nitb.btsIsConnected(bts));
      await nitb.subscriberAdd(modem, '777');
      assert.ok(await nitb.subscriberAttached(modem));
      assert.ok(!(await nitb.imsiAttached('001010000000002')));
      assert.deepEqual(await nitb.imsiListAttached(), [modem.imsi()]);
      await nitb.subscriberDelete(modem);
    };`,
});
const runWith = (version) => lab.demo([lab.path('trial'), '-s', 'box'], { env: { STAND_IN_VERSION: version } });

beforeAll(() => lab.cellrig(['trial', 'pack', 'trial', 'osmo-nitb=prefix', 'osmo-bts=bts']));
afterAll(() => lab.dispose());

it("writes osmo-nitb's own dialect, and manages subscribers over CTRL", async () => {
  const run = await runWith('1.4.1');
  expect(run.test('box')).toMatchObject({ status: 'passed', message: '' });
  expect(run.read(/osmo-nitb\.cfg$/).split(/\n */)).toEqual(
    expect.arrayContaining([
      'short name box',
      'auth policy accept-all',
      'encryption a5 1',
      'type sysmobts',
      'ip.access unit_id 13 0',
      'channel-descrption bs-pa-mfrms 2',
      'esme esme-1002',
    ]),
  );
  expect(run.read(/osmo-nitb_[\d.]+\/stdout$/).split('\n')).toEqual([
    '--database :memory: --yes-i-really-want-to-run-prehistoric-software',
    'subscriber-modify-v1 001010000000001,777,comp128v1,KEY',
    'subscriber-delete-v1 001010000000001',
    '',
  ]);
});

it('spares an early release the flag that it does not know', async () => {
  expect((await runWith('1.3.3')).read(/osmo-nitb_[\d.]+\/stdout$/)).toMatch(/^--database :memory:\n/);
});
