import { setPace } from '@cellrig/core/internal';
import { afterEach, beforeEach, expect, it, jest } from '@jest/globals';
import { Budget } from './budget.js';

beforeEach(() => {
  jest.useFakeTimers();
  setPace({ speed: 10, epoch: 0 });
});
afterEach(() => {
  jest.useRealTimers();
  setPace(undefined);
});

it("passes with the lab's clock, and in real time while anything starts", () => {
  const [budget, expired] = [new Budget(), jest.fn()];
  budget.after(60, expired);
  jest.advanceTimersByTime(1000);
  const ends = [budget.beginRealTime(), budget.beginRealTime()];
  jest.advanceTimersByTime(10_000);
  ends[0]();
  ends[0]();
  jest.advanceTimersByTime(10_000);
  ends[1]();
  jest.advanceTimersByTime(2990);
  expect(expired).not.toHaveBeenCalled();
  jest.advanceTimersByTime(20);
  expect(expired).toHaveBeenCalledTimes(1);
});

it('ends a start that hangs, and nothing that was cancelled', () => {
  const [budget, expired, cancelled] = [new Budget(), jest.fn(), jest.fn()];
  budget.after(60, expired);
  budget.after(1, cancelled)();
  void budget.inRealTime(new Promise(() => {}));
  jest.advanceTimersByTime(60_010);
  expect([expired.mock.calls.length, cancelled.mock.calls.length]).toEqual([1, 0]);
});
