import { expect, it } from '@jest/globals';
import { assertNoLoss, resultsOf } from './ping.js';

const reply = (sequence, ms = 10) => `64 bytes from 172.16.0.1: icmp_seq=${sequence} ttl=64 time=${ms} ms`;
const pingWith = (...lines) => ({ getStdout: () => lines.join('\n') });

it('gives the mean round trip, in whatever order the replies come', () => {
  expect(assertNoLoss(pingWith(reply(2, 30.5), reply(1, 9.5)))).toBe(20);
});

it('names the requests without a reply, the first among them', () => {
  expect(() => assertNoLoss(pingWith(reply(2), reply(3), reply(5)))).toThrow('no reply to icmp_seq 1, 4');
});

it('takes neither an ICMP error nor a duplicate for the missing reply', () => {
  const unreachable = 'From 172.16.0.2 icmp_seq=2 Destination Host Unreachable';
  expect(resultsOf(pingWith(reply(1), `${reply(1)} (DUP!)`, unreachable, reply(3))).lost).toEqual([2]);
  expect(() => assertNoLoss(pingWith(unreachable))).toThrow(`no ping was answered:\n${unreachable}`);
});
