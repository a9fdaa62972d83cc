import { expect, it } from '@jest/globals';
import fc from 'fast-check';
import { bytes, damaged } from '../fixtures/arbitraries.js';
import { BY_IMSI, BY_TMSI, outcome, paged, registered, scene, TCH_F } from '../fixtures/scene.js';

it('repeats a channel request as often as the cell allows, and then says that it got no answer', async () => {
  const { cell, phone } = scene({ rachControl: '65 0000' });
  cell.access = 'ignore';
  phone.register();
  await cell.run(12);
  expect(cell.accessBursts.map((request) => request >> 4)).toEqual([0, 0, 0]);
  expect(phone.registration.reason).toMatch(/answered none of 3 channel requests/);
});

it('waits for as long as a congested cell says', async () => {
  const { cell, phone } = scene();
  cell.access = 8;
  phone.register();
  await cell.run(7);
  cell.access = 'assign';
  expect(cell.accessBursts).toHaveLength(1);
  expect(await cell.next({ within: 3 })).toMatch(/^0508/);
});

it('asks again when the channel goes to another phone', async () => {
  const { cell, phone } = scene();
  cell.contenders = 1;
  phone.register();
  expect(await cell.next({ within: 3 })).toMatch(/^0508/);
  expect(cell.accessBursts).toHaveLength(2);
});

it.each([BY_TMSI, BY_IMSI])('answers a page for %s, and reports on the SACCH', async (identity) => {
  const { cell } = await registered();
  cell.page('f4c0ffee02');
  await cell.run(1);
  expect(cell.received).toEqual([]);

  cell.page(identity);
  expect(await cell.next()).toBe(`0627070340191205${BY_TMSI}`);
  expect(cell.accessBursts.at(-1) >> 5).toBe(0b100);
  cell.reports = 0;
  await cell.run(1);
  expect(cell.reports).toBe(5);
});

it('confirms a cipher that it has, with its IMEISV if asked, and refuses another', async () => {
  const { cell } = await paged({ ciphers: [1] });
  cell.send('0635 05');
  expect(await cell.next()).toBe('06126f');
  cell.send('0635 11');
  expect(await cell.next()).toMatch(/^0632170903.{14}f1$/);
});

it('goes back to the old channel when the assigned one is dead', async () => {
  const { cell } = await paged();
  await cell.assign(TCH_F, false);
  expect(await cell.next()).toBe('062f6f');
  cell.send('0518 01');
  expect(await cell.next()).toBe(`051908${BY_IMSI}`);
});

it('completes a handover once the new cell has answered its access, and speaks there', async () => {
  const { cell } = await paged();
  await cell.handOver(TCH_F);
  await cell.run(0.2);
  expect([cell.received, cell.speech]).toEqual([[], []]);
  cell.inject(bytes('03 03 0d 062d00'.padEnd(49, '2b')));
  expect(await cell.next()).toBe('062c00');
  expect(cell.speech.length).toBeGreaterThan(0);
});

it('goes back to the old channel when no cell answers its handover access', async () => {
  const { cell } = await paged();
  await cell.handOver(TCH_F, false);
  expect(await cell.next({ within: 2 })).toBe('062803');
  cell.send('0518 01');
  expect(await cell.next()).toBe(`051908${BY_IMSI}`);
});

it('repeats on the new channel, under the same number, what the old one left unacknowledged', async () => {
  const { cell, phone } = await paged();
  cell.send('0305');
  await cell.next();
  await cell.run(1);
  cell.deaf = true;
  void outcome(phone.ussd('*#100#'));
  await cell.assign(TCH_F);
  expect(await cell.next()).toBe('062900');
  // CALL CONFIRMED had the number 0, and ALERTING gets 2.
  expect(await cell.next({ sequenced: true })).toMatch(/^0564/);
  expect(await cell.next({ sequenced: true })).toBe('8381');
});

it.each([
  ['a hopping channel without frequencies', '062e 0af000 05', '062f0a'],
  ['a handover to a cell that is not on the air', '062b 3f09 0ae009 07 00', '062801'],
  ['a synchronised handover', '062b bf02 0ae202 07 00 d1', '06286f'],
  ['a channel for data', '062e 0ae202 05 6303', '062f09'],
  ['an unknown RR message', '067f', '061261'],
  ['an unknown MM message', '053f', '053161'],
  ['a classmark enquiry', '0613', '061603401912'],
  ['speech on an SDCCH with its old mode', '0610 0ae202 01', '06170ae20200'],
])('answers %s', async (_, command, answer) => {
  const { cell } = await paged();
  cell.send(command);
  expect(await cell.next()).toBe(answer);
});

it('gives up a channel whose SACCH has stopped', async () => {
  const { cell, phone } = await paged();
  cell.send('0305 3407');
  await cell.run(2);
  expect(phone.calls).toHaveLength(1);
  cell.sacch = false;
  await cell.run(16);
  expect(phone.calls).toEqual([]);
});

it('drops and logs what is malformed, and works on', async () => {
  const { cell, log } = await paged();
  cell.inject(bytes('03 00 55'));
  cell.inject(bytes('55 0621 00 09'), true);
  cell.send('0512 00 aa');
  cell.send('0518 01');
  expect(await cell.next()).toBe(`051908${BY_IMSI}`);
  expect(log.flatMap((line) => /^dropped a malformed (\w+)/.exec(line)?.[1] ?? [])).toEqual([
    'frame',
    'block',
    'message',
  ]);
});

it('can be paged again after any damaged messages', async () => {
  const samples = [
    '0305 0401a0 3407 5c03810110',
    '0325 02e090',
    '032d 0802e090',
    '0901 17 012a 03910000 00 0f 040481011000006221121100000000',
    '0b3b 1c12 a110 020101 02013c 3008 04010f 0403c8721a',
    `0512 00 ${'11'.repeat(16)} 2010${'22'.repeat(16)}`,
    '0635 01',
    '0610 0ae202 01',
  ];
  const property = fc.asyncProperty(fc.array(damaged(samples), { minLength: 6 }), async (messages) => {
    const { cell, phone } = await paged({ sim: { imsi: '901700000000017', algorithm: 'xor' } });
    for (const message of messages) if (message.length > 0) cell.send(message);
    await cell.run(6);
    await cell.release();
    await cell.run(2);
    cell.received.length = 0;
    cell.page(BY_IMSI);
    expect(await cell.next()).toMatch(/^0627/);
    expect(phone.calls).toEqual([]);
    phone.cutPower();
  });
  await fc.assert(property, { seed: 24008, numRuns: 40 });
});
