import { expect, it } from '@jest/globals';
import { decodeMessage } from '../codec/message.js';
import { checkRobust } from '../fixtures/arbitraries.js';
import { acceptUpdate, BY_IMSI, BY_TMSI, outcome, registered, scene } from '../fixtures/scene.js';
import { ScriptedCell } from '../fixtures/scripted-cell.js';
import { decodeMm } from './messages.js';

it('registers by IMSI, detaches, and attaches again by TMSI', async () => {
  const { cell, phone } = scene();
  phone.register();
  expect(await cell.next()).toBe(`05087009f107fffe4008${BY_IMSI}`);
  await acceptUpdate(cell);
  expect(phone.registration).toEqual({ state: 'registered', plmn: { mcc: '901', mnc: '70' }, lac: 1, cellId: 7 });

  const off = phone.switchOff();
  expect(await cell.next()).toBe(`05014005${BY_TMSI}`);
  await cell.release();
  await off;
  expect(phone.registration).toEqual({ state: 'off' });

  phone.register();
  expect(await cell.next()).toBe(`05087209f10700014005${BY_TMSI}`);
});

it('attaches again when it is switched on while it still detaches', async () => {
  const { cell, phone } = await registered();
  void phone.switchOff();
  phone.register();
  expect(await cell.next()).toMatch(/^0501/);
  await cell.release();
  expect(await cell.next()).toMatch(/^050872/);
  await acceptUpdate(cell);
  await cell.run(5);
  expect(cell.received).toEqual([]);
  expect(phone.registration.state).toBe('registered');
});

it('updates periodically, and when the location area changes', async () => {
  const { cell } = await registered({ decihours: 1 });
  await cell.run(350);
  expect(cell.received).toEqual([]);
  expect(await cell.next()).toMatch(/^050871/);
  await acceptUpdate(cell);
  cell.area.lac = 2;
  expect(await cell.next({ within: 2 })).toMatch(/^05087009f1070001/);
});

it.each([
  [2, 'IMSI unknown in HLR'],
  [11, 'PLMN not allowed'],
  [13, 'roaming not allowed'],
])('is denied by cause %d until told to register again', async (cause, name) => {
  const { cell, phone } = scene();
  phone.register();
  await cell.next();
  cell.send(Uint8Array.of(5, 4, cause));
  await cell.run(0.6);
  expect(phone.registration).toMatchObject({ state: 'denied', cause, reason: expect.stringContaining(name) });
  await cell.release();
  await cell.run(60);
  expect(cell.received).toEqual([]);
  await expect(phone.sendSms('1', 'text')).rejects.toThrow(name);

  phone.register();
  expect(phone.registration.state).toBe('searching');
  expect(await cell.next()).toMatch(/^0508/);
});

it('tries again by itself after a network failure', async () => {
  const { cell, phone } = scene();
  phone.register();
  await cell.next();
  cell.send('0504 11');
  await cell.release();
  expect(phone.registration).toMatchObject({ state: 'denied', cause: 17 });
  await cell.next({ within: 16 });
  await acceptUpdate(cell);
  expect(phone.registration.state).toBe('registered');
});

it('is denied by a rejected authentication that no cause follows', async () => {
  const { cell, phone } = scene();
  phone.register();
  await cell.next();
  cell.send('0511');
  await cell.release();
  expect(phone.registration).toMatchObject({ state: 'denied', reason: 'the network rejected the authentication' });
});

it('registers anew when the VLR has forgotten it', async () => {
  const { cell, phone } = await registered();
  const sent = outcome(phone.sendSms('1', 'text'));
  await cell.next();
  cell.send('0522 04');
  await cell.release();
  expect(await sent).toMatchObject({ code: 'rejected', networkCause: 4 });
  expect(await cell.next()).toContain(BY_IMSI);
});

it('prefers its home network, takes the one that it is told to, and says when that is not there', async () => {
  const { air, cell: foreign, phone } = scene({ mnc: '71' });
  const home = new ScriptedCell(air);
  const both = async () => {
    for (let step = 0; step < 8; step++) for (const cell of [foreign, home]) await cell.run(0.2);
    return [foreign, home].map(({ received }) => received.splice(0).length);
  };
  await both();
  phone.register({ mcc: '901', mnc: '070' });
  expect(phone.registration.reason).toBe('it looks for 901-070, and hears only 901-71, 901-70');
  phone.cutPower();
  phone.register();
  expect(await both()).toEqual([0, 1]);
  phone.register({ mcc: '901', mnc: '71' });
  expect(await both()).toEqual([1, 0]);
});

it.each([
  ['the cell', 'e7 0000'],
  ['its access class', 'e5 0080'],
])('stays away when %s is barred', async (_, rachControl) => {
  const { cell, phone } = scene({ rachControl });
  phone.register();
  await cell.run(3);
  expect(cell.accessBursts).toEqual([]);
  expect(phone.registration.reason).toMatch(/barred/);
});

it('loses a silent cell with all that was under way, and finds it again', async () => {
  const { cell, phone } = await registered();
  cell.onAir = false;
  const sent = outcome(phone.sendSms('1', 'text'));
  await cell.run(6);
  expect(await sent).toMatchObject({ code: 'no-service', message: 'the phone lost the cell' });
  expect(phone.registration).toEqual({ state: 'searching', reason: 'it hears no cell' });
  cell.onAir = true;
  await cell.run(1);
  expect(phone.registration.state).toBe('registered');
});

it('throws only Malformed', () => {
  const samples = ['0502 09f1070001 1705f4c0ffee01 a1', '051a 09f1070001 05f4c0ffee01', `0512 00 ${'11'.repeat(16)}`];
  checkRobust((data) => decodeMm(decodeMessage(data)), samples);
});
