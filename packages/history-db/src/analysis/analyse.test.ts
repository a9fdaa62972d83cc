import { describe, expect, it } from '@jest/globals';
import { Random } from '../fixtures/random.js';
import { SeededLab } from '../fixtures/seeded-lab.js';
import { sketch } from '../fixtures/sketch.js';
import { named, THE_FOUR, timelinesOf } from '../fixtures/timelines.js';
import { analyse } from './analyse.js';

const analysed = (...drawn) => analyse(timelinesOf(sketch(...drawn)));
const times = (count, drawing) => drawing.repeat(count);

// `npm run bench -- history-accuracy` measures how often it errs, on many more seeds.
it.each([{}, { retries: 1 }, { picks: 'first', runPerCombination: true }, { picks: 'nightly' }])(
  'names the four planted faults of a noisy lab, and nothing in one without: %j',
  (shape) => {
    const namedIn = (seed, planted) =>
      named(analyse(timelinesOf(new SeededLab({ seed, planted, combinations: 8, ...shape }).recordings())));
    for (let seed = 1; seed <= 6; seed++) expect([seed, namedIn(seed, true)]).toEqual([seed, THE_FOUR]);
    for (let seed = 7; seed <= 9; seed++) expect([seed, namedIn(seed, false)]).toEqual([seed, []]);
  },
);

describe('failures', () => {
  it('calls a first failure new, with what changed since the pass, and no more than that', () => {
    expect(analysed({ t: `${times(30, 'a')}B` })).toMatchObject({
      findings: [],
      failures: [
        {
          isNew: true,
          lastPass: { trial: 'nightly-29' },
          changes: [{ project: 'osmo-msc', from: 'msc29', to: 'msc30' }],
          newDevices: ['modem b'],
          cause: 'too late',
        },
      ],
    });
  });

  it('blames a regression on the build where it began, and names the tests that broke together once', () => {
    const broken = `${times(30, 'a')}AAA`;
    const { findings, failures } = analysed({ t: broken, u: broken, v: `${times(29, 'a')}AAAA`, never: 'AAAAAA' });
    expect(
      findings.map(({ kind, tests, runs, changes, changesSince }) => [
        kind,
        tests.length,
        runs,
        changes[0].to,
        changesSince[0].to,
      ]),
    ).toEqual([
      ['regression', 2, 3, 'msc30', 'msc32'],
      ['regression', 1, 4, 'msc29', 'msc32'],
    ]);
    expect(failures).toMatchObject([{ tests: [{ combination: 'never' }], lastPass: undefined, isNew: false }]);
  });

  const crowd = (drawing, size = 6) => Object.fromEntries(Array.from({ length: size }, (_, at) => [`t${at}`, drawing]));
  const among = (drawings) => ({
    ...Object.fromEntries(Array.from({ length: 20 }, (_, at) => [`ok${at}`, times(100, 'c')])),
    ...drawings,
  });

  it.each([
    ['two failures in a row', { t: `${times(90, 'a')}AA` }, []],
    ['a regression that was mended', { t: `${times(40, 'a')}${times(20, 'A')}aaa` }, []],
    ['a few strays', { t: times(5, `A${times(19, 'a')}`) }, []],
    ['failures that come and go', { t: times(10, 'aaaAaaaa') }, ['flaky t a.py']],
    ['passes on retry', { t: `${times(70, 'a')}${times(5, 'aa(Aa)')}` }, ['flaky t a.py']],
    ['builds that fail every attempt', { t: times(9, 'aaaaaa(AAA)a') }, []],
    ['a flaky test with a short streak', { t: `${times(20, 'aaAa')}AAAA` }, ['flaky t a.py']],
    ['a flaky test that then breaks', { t: `${times(20, 'aaAa')}${times(12, 'A')}` }, ['regression t a.py']],
    ['a flaky test that was mended', { t: `${times(12, 'aaAa')}${times(50, 'a')}` }, []],
    ['a build that is often broken', among(crowd(times(10, 'aaaaAaaaaa'))), []],
    ['one test that fails on one modem', { t: times(10, 'aBaaBB'), u: times(10, 'abaabb') }, ['device modem b']],
    ['failures that a retry on another modem cures', { t: times(9, '(Ab)') }, ['device modem a']],
    ['a regression while a new modem is in use', { t: `${times(30, 'a')}${times(12, 'B')}` }, ['regression t a.py']],
    ['flakiness that began when the modem was replaced', { t: times(50, 'a') + times(12, 'bBbb') }, ['flaky t a.py']],
    ['one night that was bad, and on the spare modem', among(crowd(`${times(10, 'aaaaaaab')}Baaa`, 30)), []],
    ['a modem that fails everything for four nights', dead('BBBB'), ['device modem b']],
    ['that modem, once it is mended', dead('BBBBbbbbbbbb'), []],
  ])('judges %s', (_, drawings, expected) => {
    expect(named(analysed(drawings))).toEqual(expected);
  });

  /** 24 tests take turns on four modems. On the last nights, modem b does as `end` says. */
  function dead(end) {
    const drawing = (test) =>
      Array.from({ length: 40 }, (_, night) => {
        const modem = 'abcd'[(test + night) % 4];
        return modem === 'b' ? (end[night - 40 + end.length] ?? 'b') : modem;
      }).join('');
    return Object.fromEntries(Array.from({ length: 24 }, (_, test) => [`t${test}`, drawing(test)]));
  }

  it('names devices together that the results cannot tell apart', () => {
    const recordings = sketch({ t: times(15, 'aBaB') });
    for (const { equipment } of recordings.flatMap(({ results }) => results))
      equipment.push(
        { class: 'bts', label: `near_${equipment[0].label}`, type: 'x' },
        { class: 'arfcn', label: equipment[0].label },
      );
    expect(named(analyse(timelinesOf(recordings)))).toEqual(['device bts near_b or modem b']);
  });
});

describe('KPIs', () => {
  const shiftsIn = (levelAt, drawing = times(100, 'a')) => {
    const random = new Random(1);
    return analysed({ t: drawing }, (night, modem) => ({ rate: levelAt(night, modem) + random.normal() })).findings;
  };

  it('tells where a step is, and how large against the noise', () => {
    expect(shiftsIn((night) => (night < 88 ? 100 : 92))).toMatchObject([
      {
        kpi: 'rate',
        before: expect.closeTo(100, 0),
        after: expect.closeTo(92, -0.3),
        noise: expect.closeTo(1, 0),
        results: 12,
        changes: [{ from: 'msc87', to: 'msc88' }],
      },
    ]);
  });

  it.each([
    ['a step up, five results ago', (night) => (night < 95 ? 100 : 110), 'nightly-95'],
    ['the newer of two steps', (night) => (night < 50 ? 200 : night < 90 ? 100 : 90), 'nightly-90'],
    ['a step after a small old one', (night) => (night < 50 ? 103 : night < 94 ? 100 : 88), 'nightly-94'],
    ['a step after an outlier', (night) => (night === 70 ? -1e6 : night < 85 ? 100 : 90), 'nightly-85'],
    ['four odd values', (night) => (night < 96 ? 100 : 50)],
    ['a step within the noise', (night) => (night < 80 ? 100 : 98)],
    ['a step too small to matter', (night) => (night < 80 ? 1000 : 992)],
    ['a step that has become the usual', (night) => (night < 60 ? 100 : 50)],
    ['a dip that is over', (night) => (night >= 80 && night < 95 ? 50 : 100)],
  ])('judges %s', (_, levelAt, ...since) => {
    expect(shiftsIn(levelAt).map((shift) => shift.since.trial)).toEqual(since.filter((one) => typeof one === 'string'));
  });

  it('leaves out failed tests, and a modem that was always slower', () => {
    const levelAt = (_, modem) => (modem === 'a' ? 100 : 50);
    expect(shiftsIn(levelAt, `${times(80, 'a')}${times(10, 'A')}aaa`)).toEqual([]);
    expect(shiftsIn(levelAt, `bb${times(80, 'a')}${times(15, 'b')}`)).toEqual([]);
    expect(shiftsIn(levelAt, `${times(80, 'a')}${times(15, 'b')}`)).toMatchObject([{ newDevices: ['modem b'] }]);
  });
});
