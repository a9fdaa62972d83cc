import { expect, it } from '@jest/globals';
import fc from 'fast-check';
import { bytes, check } from '../fixtures/arbitraries.js';
import { FrameClock } from '../radio/frame-clock.js';
import { DataLink } from './data-link.js';
import { frameOf } from './frame.js';

function end() {
  const clock = new FrameClock(() => clock.frame * 5);
  const side = { received: [], events: [], clock };
  side.link = new DataLink({ sapi: 0, n201: 20, n200: 23, t200: 3 }, clock, {
    wake() {},
    established: () => side.events.push('established'),
    received: (message) => side.received.push(message),
    ended: (how) => side.events.push(how),
  });
  /** What it sends in so many frames. */
  side.run = (frames) =>
    Array.from({ length: frames }, () => {
      clock.advanceTo(clock.frame + 1);
      return side.link.poll() ?? [];
    }).flat();
  return side;
}

function established() {
  const side = end();
  side.link.establish();
  side.run(1);
  side.link.receive(frameOf('UA', { poll: true }));
  return side;
}

it('delivers every message once and in order, both ways, over a channel that loses and delays frames', () => {
  const messages = fc.array(fc.uint8Array({ minLength: 1, maxLength: 251, size: 'max' }), { maxLength: 4 });
  const losses = fc.array(fc.boolean(), { maxLength: 40, size: 'max' });
  check(
    fc.property(messages, messages, losses, fc.nat(3), (up, down, lost, delay) => {
      const [phone, network] = [established(), established()];
      for (const message of up) phone.link.send(message);
      for (const message of down) network.link.send(message);
      const paths = [
        [phone, network],
        [network, phone],
      ].map(([from, to]) => ({ from, to, inFlight: Array(delay).fill([]) }));
      const pattern = [...lost];
      for (let step = 0, quiet = 0; step < 2000 && quiet < 10; step++, quiet++) {
        for (const { from, to, inFlight } of paths) {
          const frames = from.run(1);
          if (frames.length > 0) quiet = 0;
          inFlight.push(frames.filter(() => !pattern.shift()));
          for (const frame of inFlight.shift()) to.link.receive(frame);
        }
      }
      expect([network.received, phone.received]).toEqual([up, down]);
      expect([...phone.events, ...network.events]).toEqual(['established', 'established']);
      expect([...phone.run(10), ...network.run(10)]).toEqual([]);
    }),
    100,
  );
});

it('sends SABM six times, and then fails', () => {
  const { link, run, events } = end();
  link.establish(bytes('0508'));
  expect(run(50).map(({ type }) => type)).toEqual(Array(6).fill('SABM'));
  expect(events).toEqual(['failed']);
});

it('leaves the channel to the phone whose message the UA echoes', () => {
  const { link, run, events } = end();
  link.establish(bytes('0508 01'));
  run(1);
  link.receive(frameOf('UA', { poll: true, info: bytes('0508 02') }));
  expect(events).toEqual(['contention']);
});

it("takes the second answer to a repeated SABM as its own, and a third as another phone's", () => {
  const { link, run, events } = end();
  link.establish();
  expect(run(4)).toHaveLength(2);
  for (let count = 0; count < 2; count++) link.receive(frameOf('UA', { poll: true }));
  expect(events).toEqual(['established']);
  link.receive(frameOf('UA', { poll: true }));
  expect(events).toEqual(['established', 'contention']);
});

it('repeats an I frame N200 times with the P bit, and then fails', () => {
  const { link, run, events } = established();
  link.send(bytes('01'));
  expect(run(200).map(({ poll }) => poll)).toEqual([false, ...Array(23).fill(true)]);
  expect(events).toEqual(['established', 'failed']);
});

it('acknowledges in an I frame if it has one, and rejects a double', () => {
  const { link, run, received } = established();
  link.receive(frameOf('I', { info: bytes('01') }));
  link.send(bytes('02'));
  expect(run(2)).toMatchObject([{ type: 'I', nr: 1 }]);
  link.receive(frameOf('I', { info: bytes('01'), nr: 1, poll: true }));
  expect(run(9)).toMatchObject([{ type: 'REJ', nr: 1, poll: true }]);
  expect(received).toHaveLength(1);
});

it('holds back while the peer is busy', () => {
  const { link, run } = established();
  link.send(bytes('01'));
  link.send(bytes('02'));
  run(1);
  link.receive(frameOf('RNR', { nr: 1 }));
  expect(run(3)).toMatchObject([{ ns: 0, poll: true }]);
  link.receive(frameOf('RR', { nr: 1, poll: true }));
  expect(run(1)).toMatchObject([{ ns: 1, info: bytes('02') }]);
});

it('fails on an acknowledgement for what it never sent', () => {
  const { link, events } = established();
  link.receive(frameOf('RR', { nr: 3 }));
  expect(events).toEqual(['established', 'failed']);
});

it('hands back a message that is acknowledged only in part', () => {
  const { link, run } = established();
  const long = new Uint8Array(30);
  link.send(long);
  run(1);
  link.receive(frameOf('RR', { nr: 1 }));
  expect(link.suspend()).toEqual([long]);
});
