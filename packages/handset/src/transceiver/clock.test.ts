import { labClock } from '@cellrig/core';
import { afterEach, beforeEach, expect, it, jest } from '@jest/globals';
import { FRAMES_PER_SECOND } from '../radio/frame-clock.js';
import { MasterClock } from './clock.js';

const FIRST = 1326;
/** By which the station sends ahead. */
const ADVANCE = 2;

// The tests step from one frame's edge to the next, where the rounding of the process's time origin would decide.
beforeEach(() => {
  jest.useFakeTimers({ now: 0 });
  jest.spyOn(labClock, 'monotonic').mockImplementation(() => Date.now());
});
afterEach(() => jest.restoreAllMocks().useRealTimers());

function scene() {
  const indications = [];
  const understudy = { beat: jest.fn(), stop: jest.fn() };
  const clock = new MasterClock((text) => indications.push(Number(/^IND CLOCK (\d+)\0$/.exec(text)[1])), understudy);
  let now = FIRST;
  /** Lets frames pass. `sent` is the one that is heard of the station at a time, if any. */
  const run = (frames, sent = (frame) => frame) => {
    for (const end = now + frames; now < end; now++) {
      const frame = sent(now);
      if (frame !== undefined) clock.heard(frame + ADVANCE);
      jest.advanceTimersByTime(1000 / FRAMES_PER_SECOND);
    }
    return indications.splice(0).map((frame) => frame - FIRST);
  };
  return { clock, understudy, run };
}

const silent = () => undefined;
/** Timers count whole milliseconds, so a frame may be one off. */
const about = (...frames) => frames.map((frame) => expect.closeTo(frame, -0.5));

it('repeats its offer until the station sends, and then indicates once a multiframe', () => {
  expect(scene().run(60, silent)).toEqual(about(0, 27, 54));
  expect(scene().run(110)).toEqual(about(0, 51, 102));
});

it('tells the true frame in time, however far behind it is with the bursts', () => {
  const { run } = scene();
  run(1);
  expect(run(110, (frame) => FIRST + Math.floor((frame - FIRST) / 10))).toEqual(about(51, 102));
});

it('leaves one indication for a station that has stalled, before that would give up', () => {
  const { run } = scene();
  run(10);
  const indications = run(300, silent);
  expect(indications).toHaveLength(1);
  expect(indications[0]).toBeLessThan(10 + 50);
});

it('follows a station that has got ahead', () => {
  const { run } = scene();
  run(10);
  expect(run(30, (frame) => frame + 20)).toEqual(about(51));
});

it('keeps its understudy in step, and stops with it', () => {
  const { clock, understudy, run } = scene();
  run(100);
  expect(understudy.beat.mock.lastCall[0] - FIRST).toBeGreaterThan(90);
  clock.stop();
  expect([jest.getTimerCount(), understudy.stop.mock.calls.length]).toEqual([0, 1]);
});
