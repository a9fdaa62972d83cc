import { expect, it } from '@jest/globals';
import { decodeMessage } from '../codec/message.js';
import { checkRobust } from '../fixtures/arbitraries.js';
import { BY_IMSI, paged, registered, scene, serve, TCH_F } from '../fixtures/scene.js';
import { causeOf, decodeSetup } from './messages.js';

const BEARER = '0406600402000581';
const states = (events) => events.call.map(({ state }) => state);

it('makes a call, and reports the cause that the other side clears it with', async () => {
  const { cell, phone, events } = await registered();
  phone.dial('1002');
  expect(await serve(cell)).toBe(`0305${BEARER}5e03810120`);
  for (const message of ['8302', '8301', '8307']) cell.send(message);
  expect(await cell.next()).toBe('030f');
  cell.send('8334');
  expect(await cell.next()).toBe('033d02e09eca');
  cell.send('8325 02e291');
  expect(await cell.next()).toBe('032d');
  cell.send('832a');
  await cell.run(1);
  expect(states(events)).toEqual(['dialing', 'alerting', 'active', 'disconnected']);
  expect(events.call.at(-1)).toMatchObject({ cause: 17, reason: 'cleared with cause #17, user busy' });
});

it('rings only once it has a traffic channel, and refuses the call as busy when hung up', async () => {
  const { cell, phone } = await paged();
  cell.send('0305 0401a0 5c03810110');
  expect(await cell.next()).toBe(`8308${BEARER}`);
  await cell.run(2);
  expect(phone.calls).toEqual([]);

  await cell.assign(TCH_F);
  expect([await cell.next(), await cell.next()]).toEqual(['062900', '8301']);
  await cell.run(1);
  expect(phone.calls).toEqual([{ id: 1, direction: 'incoming', number: '1001', state: 'incoming' }]);
  phone.hangUp(1);
  expect(await cell.next()).toBe('832502e091');
});

it('lets a second call wait, and refuses a third', async () => {
  const { cell, phone } = await paged();
  for (const id of [0, 1, 2]) cell.send(`${id}305 3407`);
  await cell.run(4);
  expect(phone.calls.map(({ state }) => state)).toEqual(['incoming', 'waiting']);
  expect([...cell.received.at(-1).with(1, 0)]).toEqual([0xa3, 0, 0x08, 2, 0xe0, 0x91]);
  expect(() => phone.answer(2)).toThrow('the other call has to end first');
});

it.each([
  ['a data call', '0305 0401a1', '832a0802e0d8'],
  ['a message for no call', '0307', '832a0802e0d1'],
])('refuses %s', async (_, message, answer) => {
  const { cell } = await paged();
  cell.send(message);
  expect(await cell.next()).toBe(answer);
});

it('clears a call on which the network is silent, step by step', async () => {
  const { cell, phone, events } = await registered();
  phone.dial('1002');
  await serve(cell);
  expect([await cell.next({ within: 31 }), await cell.next({ within: 31 })]).toEqual(['032502e0e6', '032d']);
  await cell.run(31);
  expect(events.call.at(-1)).toMatchObject({ state: 'disconnected', cause: 102 });
});

it('takes back the service request of a call that is hung up early', async () => {
  const { cell, phone, events } = await registered();
  phone.hangUp(phone.dial('1002').id);
  expect(await serve(cell)).toBe('0523');
  expect(states(events)).toEqual(['dialing', 'disconnected']);
});

it('makes an emergency call, and no other, without being registered', async () => {
  const { cell, phone, events } = scene();
  phone.register({ mcc: '001', mnc: '01' });
  phone.dial('1002');
  await cell.run(1);
  expect(events.call.at(-1).reason).toMatch(/^the phone is not registered/);

  phone.dial('112');
  expect(await cell.next()).toBe(`0524720340191208${BY_IMSI}`);
  expect(cell.accessBursts.map((request) => request >> 5)).toEqual([0b101]);
  cell.send('0521');
  expect(await cell.next()).toBe(`030e${BEARER}`);
});

it('says when the cell bars emergency calls', async () => {
  const { cell, phone, events } = await registered({ rachControl: 'e5 0400' });
  phone.dial('112');
  await cell.run(1);
  expect(events.call.at(-1).reason).toBe('the cell does not allow emergency calls');
});

it('throws only Malformed', () => {
  checkRobust((data) => decodeSetup(decodeMessage(data)), ['0305 0401a0 3407 5c0401800110']);
  checkRobust((data) => causeOf(decodeMessage(data)), ['0325 03608090', '032d 0802e090']);
});
