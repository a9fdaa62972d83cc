import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { hex, octets } from '../codec/octets.js';
import { check } from '../fixtures/arbitraries.js';
import { Backlog } from './backlog.js';
import { Sender } from './sender.js';

const DATA_SIZES = { 23: 20, 34: 30, 40: 36, 54: 50 };
const CS_1 = { coding: 0, tlli: undefined, timeslots: 1 };

/** The network's reading of an uplink block (TS 44.060 10.2.2, 10.4.14). `undefined` stands where a frame ends. */
function parse(block) {
  const [countdown, sequence] = [(block[0] >> 2) & 15, block[2] >> 1];
  let at = 3;
  const indicators = [];
  while (!(block[at - 1] & 1)) indicators.push(block[at++]);
  if (block[1] & 1) at += 4;
  const parts = [];
  let open = true;
  for (const indicator of indicators) {
    const length = indicator >> 2;
    open = length === 0 || Boolean(indicator & 2);
    if (length > 0) parts.push(block.subarray(at, (at += length)), undefined);
  }
  if (open) parts.push(block.subarray(at, 3 + DATA_SIZES[block.length]), ...(countdown === 0 ? [undefined] : []));
  return { countdown, sequence, stalled: Boolean(block[0] & 2), parts };
}

/** A stand-in for the PCU's end of one flow. */
class Network {
  blocks = [];
  #highest = 0;
  #oldest = 0;

  receive(block) {
    const parsed = parse(block);
    const offset = (parsed.sequence - (this.#oldest % 128) + 128) % 128;
    if (offset >= 64) return;
    this.blocks[this.#oldest + offset] = parsed;
    this.#highest = Math.max(this.#highest, this.#oldest + offset + 1);
    while (this.blocks[this.#oldest]) this.#oldest++;
  }

  get ack() {
    const received = Array.from({ length: 64 }, (_, index) => Boolean(this.blocks[this.#highest - 64 + index]));
    const final = this.#oldest === this.#highest && this.blocks.at(-1)?.countdown === 0;
    return { final, start: this.#highest % 128, received };
  }

  get frames() {
    return this.blocks
      .flatMap(({ parts }) => parts.map((part) => (part ? hex(part) : ' ')))
      .join('')
      .trim()
      .split(' ');
  }
}

function backlogOf(...sizes) {
  const backlog = new Backlog();
  for (const [index, size] of sizes.entries()) backlog.push(new Uint8Array(size).fill(index + 1), false);
  return backlog;
}

test('every frame arrives whole and in order, whatever is lost and however the coding changes', () => {
  const frames = fc.array(
    fc.oneof(
      fc.uint8Array({ minLength: 1, maxLength: 60, size: 'max' }),
      fc.uint8Array({ minLength: 500, maxLength: 500 }),
    ),
    { minLength: 1, maxLength: 15 },
  );
  const turn = fc.record({ coding: fc.nat(3), lost: fc.nat(4), acked: fc.nat(9) });
  check(
    fc.property(frames, fc.boolean(), fc.infiniteStream(fc.noBias(turn)), (sent, contending, turns) => {
      const backlog = new Backlog();
      for (const frame of sent) backlog.push(frame, false);
      const [sender, network] = [new Sender(backlog, 15), new Network()];
      for (let count = 0; !network.ack.final; count++) {
        expect(count).toBeLessThan(5000);
        const { coding, lost, acked } = turns.next().value;
        const block = sender.next(1, { coding, tlli: contending && count < 3 ? 7 : undefined, timeslots: 1 });
        if (block && lost > 0) network.receive(block);
        if (acked === 0) sender.acknowledge(network.ack);
      }
      expect(network.frames).toEqual(sent.map(hex));
      const countdowns = network.blocks.map(({ countdown }) => countdown);
      expect(countdowns).toEqual(countdowns.toSorted((a, b) => b - a));
    }),
    60,
  );
});

test('a frame that fills its block to the last octet is told from the next', () => {
  const [sender, network] = [new Sender(backlogOf(20, 20), 15), new Network()];
  while (!network.ack.final) network.receive(sender.next(1, CS_1));
  expect(network.frames).toEqual(['01'.repeat(20), '02'.repeat(20)]);
});

test('after 64 blocks without an acknowledgement it stalls, and repeats the oldest', () => {
  const sender = new Sender(backlogOf(1500), 15);
  const blocks = Array.from({ length: 66 }, () => parse(sender.next(1, CS_1)));
  expect(blocks.slice(62).map(({ sequence, stalled }) => [sequence, stalled])).toEqual([
    [62, false],
    [63, true],
    [0, true],
    [1, true],
  ]);
});

test('a report from outside the window acknowledges nothing', () => {
  const sender = new Sender(backlogOf(100), 15);
  sender.next(1, CS_1);
  expect(sender.acknowledge({ final: false, start: 40, received: Array(64).fill(true) })).toBe(false);
});

test('a frame that comes during the countdown waits for the next flow', () => {
  const backlog = backlogOf(50);
  const [sender, network] = [new Sender(backlog, 15), new Network()];
  network.receive(sender.next(1, CS_1));
  backlog.push(octets(9), true);
  while (!network.ack.final) network.receive(sender.next(1, CS_1));
  expect([network.frames.length, backlog.length]).toEqual([1, 1]);
});

test('signalling overtakes data, also when a failed flow has handed its frames back', () => {
  const backlog = backlogOf(1, 1);
  backlog.push(octets(9), true);
  backlog.restore([backlog.shift(), backlog.shift()]);
  expect([backlog.octets, hex(octets(backlog.shift(), backlog.shift(), backlog.shift()))]).toEqual([3, '090102']);
});
