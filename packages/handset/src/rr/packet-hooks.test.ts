import { expect, jest, test } from '@jest/globals';
import { Air } from '../air.js';
import { hex, octets, uint } from '../codec/octets.js';
import { bytes } from '../fixtures/arbitraries.js';
import { outcome } from '../fixtures/scene.js';
import { Antenna } from '../radio/antenna.js';
import { ChannelType, decodeGsmtap, encodeGsmtap } from '../radio/gsmtap.js';
import { requestReference } from './common-messages.js';
import { PacketHooks } from './packet-hooks.js';

function camped() {
  const air = new Air();
  const sent = [];
  const receive = air.plug((datagram) => sent.push(decodeGsmtap(datagram)));
  const downlink = (type, frame, data, timeslot = 0) =>
    receive(encodeGsmtap({ arfcn: 514, timeslot, subslot: 0, type, uplink: false, frame, data }));
  downlink(ChannelType.BCCH, 2, bytes('49 061b 0007 09f1070001 c90300 274740 e50000'));
  const hooks = new PacketHooks(new Antenna(), () => undefined);
  hooks.camp(air.cells()[0]);
  return { hooks, sent, downlink };
}

test('a packet access resolves to the assignment that quotes it, and not to a downlink assignment', async () => {
  const { hooks, sent, downlink } = camped();
  const heard = [];
  hooks.on('ccch', (_, frame) => heard.push(frame));
  const access = hooks.access(0x7a);
  const assignment = (mode) =>
    octets(bytes(`2d 063f ${mode} 0fe202`), uint(requestReference(0x7a, sent[0].frame), 3), 0, 0, 0xc8);
  downlink(ChannelType.PCH, 6, assignment('30'));
  downlink(ChannelType.AGCH, 12, assignment('10'));
  const { block, frame } = await access;
  expect([hex(block), frame, heard]).toEqual([hex(assignment('10')), 12, [6, 12]]);
});

test('a packet access ends when the phone leaves the cell', async () => {
  const { hooks } = camped();
  const access = outcome(hooks.access(0x7a));
  hooks.camp(undefined);
  expect(await access).toMatchObject({ code: 'no-service' });
});

test('SI 13 gives the routing area code', () => {
  const { hooks, downlink } = camped();
  downlink(ChannelType.BCCH, 53, bytes('01 0600 90 0a 98 5a'));
  expect(hooks.cell.packetInfo.rac).toBe(42);
});

test('packet blocks leave in the order of their frames, none before its time, and an empty one where no phone sends', () => {
  const { hooks, sent, downlink } = camped();
  const frames = [];
  const channel = hooks.open({ carrier: 514, timeslot: 7 }, (_, frame) => frames.push(frame));
  downlink(ChannelType.PDCH, 52, new Uint8Array(23), 7);
  channel.send(65, new Uint8Array(23));
  channel.send(56, new Uint8Array(54));
  const uplink = () => sent.map(({ frame, data }) => `${frame} ${data[0] === 0 ? 'ours' : 'empty'}`);
  expect([frames, uplink()]).toEqual([[52], ['52 empty']]);
  downlink(ChannelType.PDCH, 56, new Uint8Array(23), 7);
  expect(uplink()).toEqual(['52 empty', '56 ours']);
  jest.advanceTimersByTime(50);
  expect(uplink()).toEqual(['52 empty', '56 ours', '65 ours']);
});

test('the PTCCH is no radio block', () => {
  const { hooks, sent, downlink } = camped();
  const listener = jest.fn();
  hooks.open({ carrier: 514, timeslot: 7 }, listener);
  downlink(ChannelType.PDCH, 64, new Uint8Array(23), 7);
  expect([listener.mock.calls, sent]).toEqual([[], []]);
});
