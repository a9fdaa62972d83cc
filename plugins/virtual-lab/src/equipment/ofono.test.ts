// Nothing stands in here: test → dbus-next → ofonod → AT → handset → osmo-bts-virtual → osmo-bsc → osmo-msc.
import { statSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { createLab } from '@cellrig/testkit';
import { afterAll, beforeAll, expect, it } from '@jest/globals';

const lib = fileURLToPath(new URL('../../../../suites/lib/', import.meta.url));
const lab = createLab({
  'suites/mixed/suite.conf': `
resources:
  ip_address: [{ times: 6 }]
  bts: [{}]
  modem: [{ type: ofono }, { type: virtual }]
defaults:
  timeout: 3m`,
  'suites/mixed/both_kinds.ts': `
import assert from 'node:assert/strict';
import { startGsmNetwork } from ${JSON.stringify(`${lib}network.ts`)};
import { assertRefused } from ${JSON.stringify(`${lib}refusal.ts`)};

export default async function (tenv) {
  const network = await startGsmNetwork(tenv);
  const [modem, phone] = [await tenv.modem({ type: 'ofono' }), await tenv.modem({ type: 'virtual' })];
  await assertRefused(tenv, network, modem);
  await network.attach([modem, phone]);

  // oFono and the handset each take apart and put together what the other has made.
  const text = 'Δύο μέρη, 两部分. '.repeat(5);
  for (const [from, to] of [[modem, phone], [phone, modem]]) {
    const sms = await from.smsSendText(to, text);
    await tenv.wait('the SMS arrives', () => to.smsWasReceived(sms));
  }

  const call = await modem.callDial('999');
  await tenv.wait('a call to nobody ends', () => modem.callState(call) === 'disconnected');
  assert.deepEqual(await modem.callIdList(), []);
}`,
});

const storage = () => statSync('/var/lib/ofono', { throwIfNoEntry: false })?.mtimeMs;
const storageBefore = storage();
const STOCK = { 'sms:ofono': 'mo_mt_sms', 'ussd:ofono': 'own_number', 'voice:ofono': 'mo_mt_call' };

let run;
beforeAll(async () => {
  run = await lab.demo(['-j', '4', ...[...Object.keys(STOCK), 'mixed'].flatMap((name) => ['-s', name])]);
}, 400_000);
afterAll(() => lab.dispose());

it.each(Object.entries(STOCK))('passes %s through the real ofonod, beside the others', (combination, test) => {
  expect(run.test(test, combination)).toMatchObject({ status: 'passed', message: '' });
});

it('is refused, then registers, and exchanges long texts with a phone that has no oFono', () => {
  expect(run.test('both_kinds')).toMatchObject({ status: 'passed', message: '' });
});

it('carries the SMS over AT', () => {
  expect(run.read(/^sms.*mo_mt_sms.ts\/log$/)).toMatch(/AT < AT\+CMGS=.*AT > \+CMTI: "ME",1/s);
});

it('leaves no program and no storage behind', async () => {
  expect(await lab.leftovers()).toEqual([]);
  expect(storage()).toEqual(storageBefore);
});
