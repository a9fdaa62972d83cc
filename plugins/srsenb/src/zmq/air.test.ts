import { expect, it } from '@jest/globals';
import fc from 'fast-check';
import { Air } from './air.js';

const FRAME = 4;

function radioOn(air, sends, bands = ['a']) {
  const heard = bands.map(() => []);
  const radio = { sends, bands, hear: (channel, samples) => heard[channel].push(...samples) };
  const send = (...channels) => channels.forEach((piece, at) => air.transmit(radio, at, Float32Array.from(piece)));
  return { heard, send, leave: () => air.leave(radio) };
}

/** All join at time 0. */
function together(...radios) {
  for (const { send } of radios) send([]);
  return radios;
}

it('adds up the cells of one band as far as the slowest has got, and keeps bands apart', () => {
  const air = new Air(FRAME);
  const [one, two, ue] = together(
    radioOn(air, 'downlink', ['a', 'b']),
    radioOn(air, 'downlink'),
    radioOn(air, 'uplink', ['a', 'b', 'unused']),
  );
  one.send([1, 2, 3], [7, 8, 9]);
  two.send([10]);
  two.send([20]);
  expect(ue.heard).toEqual([
    [11, 22],
    [7, 8],
    [0, 0],
  ]);
  expect(one.heard).toEqual([[], []]);
});

it('gives a cell silence while it has no UE, and a UE silence while it has no cell', () => {
  const air = new Air(FRAME);
  const [enb, ue] = [radioOn(air, 'downlink'), radioOn(air, 'uplink')];
  enb.send([1, 2, 3, 4]);
  expect(enb.heard).toEqual([[0, 0, 0, 0]]);
  enb.leave();
  ue.send([5, 6]);
  expect(ue.heard).toEqual([[0, 0]]);
});

it('lets a late UE in at the next frame, both ways, and does not wait for one that has left', () => {
  const air = new Air(FRAME);
  const [enb, ue] = [radioOn(air, 'downlink'), radioOn(air, 'uplink')];
  enb.send([1, 2]);
  ue.send([50]);
  enb.send([3, 4, 5, 6, 7]);
  expect(ue.heard).toEqual([[5, 6, 7]]);
  expect(enb.heard).toEqual([[0, 0, 0, 0, 50]]);
  ue.leave();
  expect(enb.heard).toEqual([[0, 0, 0, 0, 50, 0, 0]]);
});

it('never locks up, and keeps each uplink in step with the downlink, however radios come and go', () => {
  const step = fc.record({ who: fc.nat(3), length: fc.integer({ min: 1, max: 9 }), leaves: fc.nat(7).map((n) => !n) });
  fc.assert(
    fc.property(fc.array(step, { minLength: 40, maxLength: 120 }), (steps) => {
      const air = new Air(FRAME);
      // Each sends 1, 2, 3, … on a band of its own, and zeros on the other, so a sample says when it was sent.
      const fresh = (who) => ({ ...radioOn(air, who < 2 ? 'downlink' : 'uplink', ['a', 'b']), who, sent: 0 });
      const radios = [0, 1, 2, 3].map(fresh);
      const lives = [...radios];
      for (const { who, length, leaves } of steps) {
        const radio = radios[who];
        if (leaves) {
          radio.leave();
          lives.push((radios[who] = fresh(who)));
        } else if (radio.heard[0].length >= radio.sent) {
          const id = lives.indexOf(radio) * 1000;
          const piece = Array.from({ length }, () => id + ++radio.sent);
          radio.send(...[0, 1].map((band) => (band === who % 2 ? piece : piece.map(() => 0))));
        }
        const present = radios.filter(({ sent }) => sent > 0);
        expect(present.length === 0 || present.some(({ heard, sent }) => heard[0].length >= sent)).toBe(true);
      }

      const lags = (listener, speaker) =>
        listener.heard[speaker.who % 2].flatMap((value, at) =>
          value > 0 && lives[Math.floor(value / 1000)] === speaker ? [at + 1 - (value % 1000)] : [],
        );
      for (const enb of lives.filter(({ who }) => who < 2)) {
        for (const ue of lives.filter(({ who }) => who >= 2)) {
          const all = [...lags(enb, ue), ...lags(ue, enb).map((lag) => 0 - lag)];
          expect(new Set(all).size).toBeLessThanOrEqual(1);
          expect(all.filter((lag) => lag % FRAME !== 0)).toEqual([]);
        }
      }
    }),
    { seed: 1 },
  );
});
