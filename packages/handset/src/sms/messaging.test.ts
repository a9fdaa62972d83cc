import { expect, it } from '@jest/globals';
import { bytes } from '../fixtures/arbitraries.js';
import { outcome, paged, registered, serve, TCH_F } from '../fixtures/scene.js';

const DELIVERY = '0901 19 012a 03910000 00 11 04 04810110 0000 62211211000000 02c834';

it('repeats an unacknowledged CP-DATA, and fails with the relay cause', async () => {
  const { cell, phone } = await registered();
  const sent = outcome(phone.sendSms('1001', 'Hi'));
  const first = await serve(cell);
  expect(await cell.next()).toBe(first);
  cell.send('8904');
  cell.send('8901 04 0500 0101');
  expect(await cell.next()).toBe('0904');
  expect(await sent).toMatchObject({
    code: 'rejected',
    networkCause: 1,
    message: expect.stringContaining('unassigned number'),
  });
});

it('numbers raw TPDUs itself, and takes an answer that overtakes the CP-ACK', async () => {
  const { cell, phone } = await registered();
  const sent = phone.submitTpdu(bytes('01 77 04810110 0000 02c834'), '+12');
  expect(await serve(cell)).toBe('0901120000000291210b010004810110000002c834');
  cell.send('8901 02 0300');
  await cell.run(2);
  expect(await sent).toBe(0);
});

it('receives on the SACCH of a traffic channel', async () => {
  const { cell, events } = await paged();
  await cell.assign(TCH_F);
  expect(await cell.next()).toBe('062900');
  cell.send(DELIVERY);
  expect([await cell.next(), await cell.next()]).toEqual(['8904', '890102022a']);
  expect(events.sms).toEqual([{ from: '1001', text: 'Hi' }]);
});

it('tells the network of a TPDU that it cannot read', async () => {
  const { cell, events } = await paged();
  cell.send('0901 0a 012a 03910000 00 02 0404');
  expect([await cell.next(), await cell.next()]).toEqual(['8904', '890104042a015f']);
  expect(events.sms).toEqual([]);
});

it('refuses a bad number before it asks for a channel', async () => {
  const { phone } = await registered();
  await expect(phone.sendSms('Alice', 'Hi')).rejects.toMatchObject({ code: 'invalid' });
});
