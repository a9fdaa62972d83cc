import { readFileSync } from 'node:fs';
import { expect, it } from '@jest/globals';
import { rejectionIn } from './core5g/rejections.js';
import { Peers } from './peers.js';

/** From the AMF of Open5GS 2.7.7: a gNB with a wrong TAC, the same with the right one, two refused UEs, and its end. */
const LINES = readFileSync(new URL('fixtures/amf.txt', import.meta.url), 'utf8').split('\n');

it('counts a gNB from its connection until it is refused or leaves', () => {
  const peers = new Peers();
  const changes = LINES.flatMap((line) => {
    const before = peers.has('198.18.11.1');
    peers.read(line);
    return peers.has('198.18.11.1') === before ? [] : /accepted|failure|refused/.exec(line)[0];
  });
  expect(changes).toEqual(['accepted', 'failure', 'accepted', 'refused']);
});

it('finds whom the AMF has refused, and why', () => {
  expect(LINES.flatMap((line) => rejectionIn(line) ?? [])).toEqual([{ imsi: '001010000000001', cause: 7 }]);
});
