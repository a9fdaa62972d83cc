import { readFileSync } from 'node:fs';
import { expect, it } from '@jest/globals';
import { EpcConsole } from './console.js';

/** Replays what srsepc 23.04 printed, up to and including the first line that contains `until`. */
function replay(name: string, until: string) {
  const console = new EpcConsole();
  for (const line of readFileSync(new URL(`fixtures/${name}.txt`, import.meta.url), 'utf8').split('\n')) {
    console.read(line);
    if (line.includes(until)) return console;
  }
  throw new Error(`${name} has no line with "${until}"`);
}

it('has an eNodeB connected from the answer to its request until it leaves', () => {
  expect(replay('attach', 'eNB Name').isConnected(0x19b)).toBe(false);
  expect(replay('attach', 'S1 Setup Response').isConnected(0x19b)).toBe(true);
  expect(replay('attach', 'S1 Setup Response').isConnected(0x19)).toBe(false);
  expect(replay('attach', 'Deleting eNB context').isConnected(0x19b)).toBe(false);
});

it('gives the reason for a refusal', () => {
  expect(() => replay('wrong-tac', 'S1 Setup Failure').isConnected(0x19b)).toThrow(
    'refused eNodeB 0x19b: No matching TAC',
  );
});
