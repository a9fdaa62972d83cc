import { readFileSync } from 'node:fs';
import { expect, it } from '@jest/globals';
import { UeConsole } from './console.js';

/** Replays what srsue 23.04 printed, up to and including the first line that contains `until`. */
function replay(name: string, until?: string) {
  const console = new UeConsole();
  for (const line of readFileSync(new URL(`fixtures/${name}.txt`, import.meta.url), 'utf8').split('\n')) {
    console.read(line);
    if (until !== undefined && line.includes(until)) break;
  }
  return console;
}

it('follows the UE through attach, idle and paging', () => {
  const at = (line) => replay('idle-and-paging', line);
  expect(at('RRC Connected')).toMatchObject({ attached: false, rrcConnected: true, ipv4: undefined });
  expect(at('Network attach')).toMatchObject({ attached: true, plmn: '00101', ipv4: '172.16.0.2' });
  expect(at('RRC IDLE')).toMatchObject({ attached: true, rrcConnected: false, refusal: undefined });
  expect(at('Stopping').counters.all()).toMatchObject({
    attaches: 1,
    prach_sent: 3,
    paging_received: 1,
    rrc_connected_transitions: 3,
    rrc_idle_transitions: 2,
    handover_success: 0,
  });
});

it('counts handovers', () => {
  expect(replay('handover').counters.all()).toMatchObject({ handover_success: 2, reestablishment_attempts: 0 });
});

it('takes a failed authentication for a refusal', () => {
  expect(replay('wrong-ki')).toMatchObject({
    attached: false,
    refusal: expect.stringMatching(/^authentication failed/),
  });
});

// Not recorded: these lines follow the format strings in srsue's source.
it.each([
  ['Received Attach Reject. Cause= 0B', 'EMM cause 11 (PLMN not allowed)'],
  ['Attach failed (attempt 5/5)', '5 attach attempts failed'],
])('takes "%s" for a refusal, until an attach succeeds', (line, refusal) => {
  const console = new UeConsole();
  console.read('Attach failed (attempt 1/5)');
  expect(console.refusal).toBeUndefined();
  console.read(line);
  expect(console.refusal).toContain(refusal);
  console.read('Network attach successful. IP: 172.16.0.3');
  expect(console.refusal).toBeUndefined();
});

it('names its counters when asked for another', () => {
  expect(() => new UeConsole().counters.get('prach')).toThrow('no counter "prach"; there are: prach_sent, ');
});
