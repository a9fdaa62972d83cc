import assert from 'node:assert/strict';
import type { Process } from '@cellrig/core';

/** What a ping has printed so far. */
export interface PingResults {
  /** The round trip of each reply, in ms. */
  readonly roundTrips: readonly number[];
  /** The requests without a reply, although a later one has one. */
  readonly lost: readonly number[];
}

/** A ping that goes on until it has `count` replies. Without a deadline it would give up on a last one that is slow. */
export function pingCommand(addr: string, count: number): string[] {
  return ['ping', '-n', '-i', '0.2', '-c', String(count), '-w', '60', addr];
}

export function resultsOf(ping: Process): PingResults {
  const replies = [...ping.getStdout().matchAll(/icmp_seq=(\d+) .*time=([\d.]+) ms/g)];
  const answered = new Set(replies.map(([, sequence]) => Number(sequence)));
  const sent = Array.from({ length: Math.max(0, ...answered) }, (_, index) => index + 1);
  return {
    roundTrips: replies.map(([, , ms]) => Number(ms)),
    lost: sent.filter((sequence) => !answered.has(sequence)),
  };
}

/** Fails unless the replies are those to the first requests, without a gap. Returns the mean round trip in ms. */
export function assertNoLoss(ping: Process): number {
  const { roundTrips, lost } = resultsOf(ping);
  assert.ok(roundTrips.length > 0, `no ping was answered:\n${ping.getStdout()}`);
  assert.ok(lost.length === 0, `not every ping was answered: no reply to icmp_seq ${lost.join(', ')}`);
  return roundTrips.reduce((sum, ms) => sum + ms) / roundTrips.length;
}
