// The PCU is a stand-in, which replays blocks of the real one.
import { EventEmitter } from 'node:events';
import { expect, jest, test } from '@jest/globals';
import { hex } from '../codec/octets.js';
import { HandsetError } from '../errors.js';
import { bytes } from '../fixtures/arbitraries.js';
import { FROM_PCU, SI_13, TLLI } from '../fixtures/pcu-blocks.js';
import { FRAMES_PER_SECOND, FrameClock } from '../radio/frame-clock.js';
import { Backlog } from './backlog.js';
import { radioAccessCapability } from './capability.js';
import { readCellOptions } from './cell-options.js';
import { Mac } from './mac.js';
import { blockAfter } from './timeslots.js';

const CONTROL_ACK = /^4005f3c25c5b/;
const RESOURCE_REQUEST = /^40165f3c25c5/;
const idle = (usf = 7) => `4${usf}94`.padEnd(46, '2b');
const settle = () => new Promise(setImmediate);

function scene({ tlli = TLLI, grant = FROM_PCU.onePhase } = {}) {
  const cell = Object.assign(new EventEmitter(), {
    clock: new FrameClock(() => Infinity),
    allocation: [514, 516, 518],
  });
  const [listeners, opened, sent] = [new Map(), [], new Map()];
  let frame = 8623;
  cell.clock.advanceTo(frame);
  const radio = Object.assign(new EventEmitter(), {
    cell,
    access: jest.fn(async () => ({ block: bytes(grant), frame })),
    open(channel, listener) {
      opened.push(channel);
      listeners.set(channel.timeslot, listener);
      return { send: (due, block) => sent.set(due, hex(block)), close: () => listeners.delete(channel.timeslot) };
    },
  });
  const user = {
    backlog: new Backlog(),
    terminal: { tlli, owns: (other) => other === tlli },
    options: readCellOptions(bytes(SI_13)),
    capability: radioAccessCapability(514, () => true),
    ...Object.fromEntries(['log', 'used', 'received', 'paged', 'failed', 'drained'].map((name) => [name, jest.fn()])),
  };
  const mac = new Mac(radio, cell, user);

  /** Sends a block on timeslot 7, and resolves to what the phone sends in the radio block after it. */
  async function down(block = idle()) {
    frame = blockAfter(frame);
    cell.clock.advanceTo(frame);
    listeners.get(7)?.(bytes(block), frame);
    await settle();
    return sent.get(blockAfter(frame));
  }
  return {
    radio,
    user,
    mac,
    opened,
    down,
    timeslots: () => [...listeners.keys()].sort(),
    async poll(block) {
      await down(block);
      await down();
      return down();
    },
    async wait(seconds) {
      for (const end = frame + seconds * FRAMES_PER_SECOND; frame < end;) await down();
    },
    async send(size) {
      user.backlog.push(new Uint8Array(size).fill(0xaa), true);
      mac.wake();
      await settle();
    },
    async assignDownlink(block = FROM_PCU.immediateDownlink) {
      radio.emit('ccch', bytes(block), frame);
      await settle();
    },
  };
}

/** A phone that has sent both blocks of a frame after a one-phase access. */
async function sending(options) {
  const all = scene(options);
  await all.send(36);
  all.blocks = [await all.down(idle(3)), await all.down(idle(0)), await all.down(idle(0))];
  return all;
}

test('after a one-phase access it sends for its USF alone, with its TLLI, and leaves when all is acknowledged', async () => {
  const { blocks, radio, poll, mac, timeslots } = await sending();
  expect(radio.access.mock.calls[0][0]() >> 3).toBe(0b01111);
  expect(blocks).toEqual([
    undefined,
    `0403017cf09716${'aa'.repeat(26)}00`,
    `000302297cf09716${'aa'.repeat(10)}${'2b'.repeat(15)}00`,
  ]);
  expect(mac.drained).toBe(false);
  expect(await poll(FROM_PCU.finalAck)).toMatch(CONTROL_ACK);
  expect([mac.drained, timeslots()]).toEqual([true, []]);
});

test('it asks for the next flow in place of confirming the last', async () => {
  const { send, poll, down, radio } = await sending();
  await send(10);
  expect(await poll(FROM_PCU.finalAck)).toMatch(RESOURCE_REQUEST);
  expect(await poll(FROM_PCU.uplinkAssignment)).toMatch(CONTROL_ACK);
  expect(await down(idle(1))).toBe(`00040029${'aa'.repeat(10)}${'2b'.repeat(39)}00`);
  expect(radio.access).toHaveBeenCalledTimes(1);
});

test('for much data it takes two phases, and tells its timeslots in the single block', async () => {
  const { send, down, radio } = scene({ grant: FROM_PCU.singleBlock });
  await send(500);
  expect(radio.access.mock.calls[0][0]() >> 3).toBe(0b01110);
  expect([await down(), await down()]).toEqual([undefined, expect.stringMatching(RESOURCE_REQUEST)]);
});

test("if the flow turns out to be another phone's, it stays silent and asks again for the same frame", async () => {
  const { poll, radio, user } = await sending({ tlli: TLLI + 1 });
  expect(await poll(FROM_PCU.finalAck)).toBeUndefined();
  expect(user.log).toHaveBeenCalledWith('no uplink: another phone got the flow');
  expect([radio.access.mock.calls.length, user.backlog.octets]).toEqual([2, 36]);
});

test.each([
  ['the PCU granted no block for 5 s', () => undefined],
  ['the cell is deaf', ({ access }) => access.mockRejectedValue(new HandsetError('timeout', 'the cell is deaf'))],
])('after four attempts it gives up: %s', async (reason, spoil) => {
  const { send, wait, radio, user } = scene();
  spoil(radio);
  await send(36);
  await wait(21);
  expect([user.failed.mock.calls, radio.access.mock.calls.length, user.backlog.length]).toEqual([[[reason]], 4, 0]);
});

test('what is not acknowledged when it leaves the cell stays in the backlog', async () => {
  const { mac, user, timeslots } = await sending();
  mac.close();
  expect([user.backlog.octets, timeslots()]).toEqual([36, []]);
});

test('a downlink moves to two timeslots, delivers once, and carries the request for an uplink', async () => {
  const { assignDownlink, poll, send, timeslots, user, radio } = scene();
  await assignDownlink();
  expect(timeslots()).toEqual([7]);
  expect(await poll(FROM_PCU.downlinkAssignment)).toMatch(CONTROL_ACK);
  expect(timeslots()).toEqual([6, 7]);
  expect(await poll(FROM_PCU.identityRequest)).toMatch(/^4008003fffffffffffffffefc0000b/);
  await send(17);
  expect(await poll(FROM_PCU.identityRequest)).toMatch(/^4008003ffffffffffffffff010011fc0000b/);
  expect(user.received.mock.calls.map(([frame]) => hex(frame))).toEqual(['41c001081502de8e9a']);
  expect(radio.access).not.toHaveBeenCalled();
});

test('when two requests over a downlink stay unanswered, it leaves that for the RACH', async () => {
  const { assignDownlink, poll, send, wait, radio } = scene();
  await assignDownlink();
  await send(17);
  for (let count = 0; count < 2; count++) {
    expect(radio.access).not.toHaveBeenCalled();
    await poll(FROM_PCU.identityRequest);
    await wait(2.1);
  }
  expect(radio.access).toHaveBeenCalledTimes(1);
});

test("it takes no other phone's downlink, and gives up its own when that falls silent", async () => {
  const [other, own] = [scene({ tlli: TLLI + 1 }), scene()];
  for (const { assignDownlink } of [other, own]) await assignDownlink();
  await own.wait(4.9);
  expect([other.timeslots(), own.timeslots()]).toEqual([[], [7]]);
  await own.wait(0.2);
  expect(own.timeslots()).toEqual([]);
});

test('a PDCH hops over those frequencies of the cell that the assignment marks', async () => {
  const { assignDownlink, opened } = scene();
  // MAIO 1 and HSN 7, with the first and the third frequency.
  await assignDownlink(FROM_PCU.immediateDownlink.replace('e2027d82680000', 'f0477d8268000105').slice(0, 46));
  expect(opened).toEqual([{ timeslot: 7, tsc: 7, carrier: { maio: 1, hsn: 7, arfcns: [514, 518] } }]);
});

test('a page for a call reaches a phone that is moving data', async () => {
  const { down, user } = await sending();
  await down(FROM_PCU.page);
  expect(user.paged).toHaveBeenCalledWith(expect.objectContaining({ needed: 0 }));
});
