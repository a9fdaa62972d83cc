import { expect, it } from '@jest/globals';
import { measureAudio, waitForAudio } from './audio.js';

/** A call in which each look of a wait takes ten frames. `heardBy(listener)` tells what the network makes of them. */
function scene(heardBy) {
  const silence = () => ({ received: 0, lost: 0, damaged: 0, delay: 150.126, jitter: 2, longestGap: 40 });
  const [caller, callee] = ['alice', 'bob'].map((name, index) => {
    const audio = { codec: 'AMR', voice: index + 1, sent: 0, heard: silence() };
    const callListen = () => (audio.heard = silence());
    return { name, audio, modem: { label: () => name, callAudio: () => structuredClone(audio), callListen } };
  });
  const speak = () => {
    for (const { name, audio } of [caller, callee]) {
      const { voice = 3 - audio.voice, ...counts } = heardBy(name) ?? { received: 10 };
      audio.sent += 10;
      audio.heard.voice = voice;
      for (const [key, count] of Object.entries(counts)) audio.heard[key] += count;
    }
  };
  let kpis = { earlier: 1 };
  const tenv = {
    modemCan: () => true,
    test: () => ({ kpis: () => kpis, setKpis: (all) => (kpis = all) }),
    async wait(_, condition, { explain }) {
      for (let looks = 0; !condition(); looks++) {
        if (looks === 5) throw new Error(explain());
        speak();
      }
    },
  };
  return { tenv, call: { caller, callee }, speak };
}

it.each([
  [{ received: 4, damaged: 1 }, 'bob does not hear alice: of 50 AMR frames, 20 came intact, and 5 came damaged. The'],
  [{ received: 10, voice: 2 }, 'bob hears its own echo in place of alice'],
  [{ received: 10, voice: 9 }, 'bob hears another phone in place of alice'],
])('says what is wrong when the callee gets %j', async (heard, reason) => {
  const { tenv, call } = scene((listener) => (listener === 'bob' ? heard : undefined));
  await expect(waitForAudio(tenv, call)).rejects.toThrow(reason);
});

it('does not count what was heard before the wait', async () => {
  let dead = false;
  const { tenv, call } = scene(() => (dead ? { received: 0 } : undefined));
  await waitForAudio(tenv, call);
  dead = true;
  await expect(waitForAudio(tenv, call)).rejects.toThrow(/^bob does not hear alice.*alice does not hear bob.*MGWs$/);
});

it('adds the figures of each direction to the KPIs', async () => {
  const { tenv, call, speak } = scene((listener) => (listener === 'bob' ? { received: 9, lost: 1 } : undefined));
  await measureAudio(tenv, call, async () => speak());
  const both = { codec: 'AMR', delay_ms: 150.13, jitter_ms: 2, longest_gap_ms: 40 };
  expect(tenv.test().kpis()).toEqual({
    earlier: 1,
    speech: {
      to_callee: { ...both, frames: 36, loss_percent: 10 },
      to_caller: { ...both, frames: 40, loss_percent: 0 },
    },
  });
});
