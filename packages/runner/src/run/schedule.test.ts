import { setImmediate } from 'node:timers/promises';
import { expect, it } from '@jest/globals';
import { schedule } from './schedule.js';

it('keeps to the limit, and lets an item pass one that does not fit', async () => {
  const finishers = new Map();
  const fit = (together) => !(together.includes('a') && together.includes('b'));
  const done = schedule(['a', 'b', 'c', 'd'], 2, fit, (item) => new Promise((resolve) => finishers.set(item, resolve)));
  const finish = async (item) => {
    finishers.get(item)();
    await setImmediate();
    return [...finishers.keys()].join('');
  };
  expect([...finishers.keys()]).toEqual(['a', 'c']);
  expect([await finish('c'), await finish('a')]).toEqual(['acd', 'acdb']);
  await Promise.all([finish('b'), finish('d'), done]);
});
