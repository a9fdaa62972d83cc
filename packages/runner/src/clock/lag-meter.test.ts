import { spawn } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterEach, expect, it } from '@jest/globals';
import { LagMeter } from './lag-meter.js';
import { lagWarnings, withLag } from './wording.js';

let child;
afterEach(() => child?.kill('SIGKILL'));

function meter(script, starting = false) {
  child = spawn('sh', ['-c', script], { stdio: ['pipe', 'ignore', 'ignore'] });
  return new LagMeter(100, () => [child.pid], { startingSince: () => starting });
}

const stall = (ms) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);

it('sees a program that never gets done', async () => {
  const lag = meter('while :; do :; done');
  while (lag.worst < 10) await sleep(20);
  lag.stop();
  expect(lag.worst).toBeGreaterThanOrEqual(10);
});

it.each([
  ['counts', false, (worst) => worst >= 15],
  ['does not count, while a program starts,', true, (worst) => worst === 0.1],
])('%s a stall of this process', async (_, starting, holds) => {
  const lag = meter('read _', starting);
  await sleep(50);
  stall(200);
  lag.stop();
  expect([lag.worst, holds(lag.worst)]).toEqual([lag.worst, true]);
});

it('puts the machine first in a failure, and keeps its cause', () => {
  const failure = { type: 'timeout', message: 'no answer' };
  expect(withLag(failure, undefined)).toBe(failure);
  expect(withLag(failure, { speed: 10, lag: 1.9 })).toBe(failure);
  expect(withLag(failure, { speed: 10, lag: 2 })).toEqual({
    type: 'timeout',
    message: expect.stringMatching(/^the machine cannot keep up with speed 10: .* 2\.0 s behind[^]*\nno answer$/),
  });
  expect([9.9, 10].map((lag) => lagWarnings({ speed: 10, lag }).length)).toEqual([0, 1]);
});
