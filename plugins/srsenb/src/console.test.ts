import { readFileSync } from 'node:fs';
import { expect, it } from '@jest/globals';
import { EnbConsole } from './console.js';

/** Replays what srsenb 23.04 printed. */
function replay(name: string) {
  const console = new EnbConsole();
  for (const line of readFileSync(new URL(`fixtures/${name}.txt`, import.meta.url), 'utf8').split('\n'))
    console.read(line);
  return console;
}

it("counts a UE's three connections", () => {
  expect(replay('idle-and-paging').counters.all()).toEqual({
    prach_received: 3,
    rrc_connections: 3,
    rrc_releases: 3,
    s1_handovers_started: 0,
  });
});

it('learns the frequencies of each carrier', () => {
  expect([...replay('two-carriers').carriers]).toEqual([
    [0, { downlink: 2630e6, uplink: 2510e6 }],
    [1, { downlink: 2650e6, uplink: 2530e6 }],
  ]);
});
