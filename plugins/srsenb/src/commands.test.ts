import { setImmediate } from 'node:timers/promises';
import { expect, test } from '@jest/globals';
import { Commands } from './commands.js';

test('a command is written only when srsenb has answered the one before', async () => {
  const [written, listeners] = [[], new Set()];
  const standIn = {
    name: () => 'srsenb',
    isRunning: () => true,
    stdinWrite: (line) => written.push(line),
    onLine: (listener) => listeners.add(listener) && (() => listeners.delete(listener)),
  };
  const say = async (line) => {
    for (const listener of listeners) listener(line);
    for (let turn = 0; turn < 3; turn++) await setImmediate();
  };
  const wait = async (_, holds) => {
    while (!holds()) await setImmediate();
  };
  const commands = new Commands({ wait }, standIn);
  const both = Promise.all([commands.give('cell_gain 1 0'), commands.give('cell_gain 2 -200')]);

  await say('User 0x46 connected');
  expect(written).toEqual(['cell_gain 1 0;flush\n']);
  await say('Flushed log file buffers');
  expect(written).toEqual(['cell_gain 1 0;flush\n', 'cell_gain 2 -200;flush\n']);
  await say('Flushed log file buffers');
  await both;
});
