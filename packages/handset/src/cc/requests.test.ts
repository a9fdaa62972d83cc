import { expect, it } from '@jest/globals';
import { outcome, registered, serve } from '../fixtures/scene.js';

async function inCall() {
  const all = await registered();
  all.phone.dial('1002');
  await serve(all.cell);
  all.cell.send('8307');
  await all.cell.next();
  return all;
}

/** Has the network answer the request that the phone makes, and returns that request. */
async function answer(cell, message) {
  const request = await cell.next();
  cell.send(message);
  await cell.run(1);
  return request;
}

it('holds a call and retrieves it', async () => {
  const { cell, phone } = await inCall();
  const held = phone.hold(1);
  expect(await answer(cell, '8319')).toBe('0318');
  await held;
  expect(phone.calls).toMatchObject([{ state: 'active', held: true }]);
  await expect(phone.hold(1)).rejects.toThrow('the call is already on hold');
  await expect(phone.sendDtmf(1, '1')).rejects.toThrow('the call is on hold');
  cell.send('8334');
  expect(await cell.next()).toBe('033d02e09eca240188');

  const retrieved = phone.retrieve(1);
  expect(await answer(cell, '831d')).toBe('031c');
  await retrieved;
  expect(phone.calls[0].held).toBeUndefined();
});

it('makes a second call only while the first is on hold, which then has to stay there', async () => {
  const { cell, phone } = await inCall();
  expect(() => phone.dial('1003')).toThrow('the phone is in a call already');
  await Promise.all([phone.hold(1), answer(cell, '8319')]);
  expect(phone.dial('1003').id).toBe(2);
  expect(await serve(cell)).toMatch(/^1305/);
  await expect(phone.retrieve(1)).rejects.toThrow('the other call has to end first');
});

it('starts and stops each tone, when the last has been confirmed', async () => {
  const { cell, phone } = await inCall();
  const sent = phone.sendDtmf(1, '5#');
  const requests = [];
  for (const message of ['8336 2c35', '8332', '8336 2c23', '8332']) requests.push(await answer(cell, message));
  await sent;
  expect(requests).toEqual(['03352c35', '0331', '03352c23', '0331']);
  await expect(phone.sendDtmf(1, '1e')).rejects.toThrow('"1e" is no series of the DTMF digits');
});

it.each([
  [
    'is refused',
    '831a 02e2b2',
    'rejected',
    'the network rejected HOLD with cause #50, requested facility not subscribed',
  ],
  ['crosses the end of the call', '832a 0802e290', 'released', 'the call has ended: cleared with cause #16'],
  ['is not answered', '833e 80', 'timeout', 'answer to HOLD'],
])('says why when a request %s', async (_, message, code, reason) => {
  const { cell, phone } = await inCall();
  const held = outcome(phone.hold(1));
  await answer(cell, message);
  await cell.run(10);
  expect(await held).toMatchObject({ code, message: expect.stringContaining(reason) });
  expect(phone.calls.some((call) => call.held)).toBe(false);
});
