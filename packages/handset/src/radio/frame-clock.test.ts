import { expect, it, jest } from '@jest/globals';
import { FrameClock, HYPERFRAME } from './frame-clock.js';

function timerOf100Frames(firstFrame) {
  let now = 0;
  const clock = new FrameClock(() => now);
  clock.advanceTo(firstFrame);
  const expire = jest.fn();
  clock.after(100, expire);
  /** Whether the timer has expired, once these frames are heard at that time. */
  return (milliseconds, ...frames) => {
    now = milliseconds;
    for (const frame of frames) clock.advanceTo(frame);
    return expire.mock.calls.length === 1;
  };
}

it('waits for a station that has stalled', () => {
  const expired = timerOf100Frames(HYPERFRAME - 50);
  expect([expired(9000, 0, 49), expired(9000, 50)]).toEqual([false, true]);
});

it('is not hurried by old frames that come all at once', () => {
  const expired = timerOf100Frames(0);
  expect([expired(10, 50, 100, 150, 200), expired(470, 201)]).toEqual([false, true]);
});

it('is not hurried by a station that restarts', () => {
  expect(timerOf100Frames(5000)(9000, 2)).toBe(false);
});
