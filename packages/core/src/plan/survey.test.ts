import { expect, it } from '@jest/globals';
import { labWith } from '../fixtures/lab.js';
import { KI, MODEMS, claim } from '../state/fixtures/claims.js';
import { Pool } from '../state/pool.js';
import { surveyOf } from './survey.js';

it('tells the state of each entry and who waits, and no secret', () => {
  const modems = [...MODEMS, { label: 'd', path: '/d', ki: KI }].map((modem) => ({ ...modem, type: 'ofono' }));
  const lab = labWith({ 'resources.conf': JSON.stringify({ modem: modems }) });
  const pool = Pool.of('modem', claim('', [], modems).classes.modem);
  const [a, b, c] = pool.entries;
  const party = { kind: 'hold', user: 'jenkins', host: 'unit', since: 5, holds: [], wants: [] };
  const survey = surveyOf(lab, [
    { ...party, id: '1', name: 'sms', holds: [a], note: 'new antenna' },
    { ...party, id: '2', name: 'offline', holds: [b], trouble: { entry: b, cause: 'no answer' } },
    { ...party, id: '3', name: 'suspect', trouble: { entry: c, cause: 'it hung' } },
    { ...party, id: '4', kind: 'run', name: 'voice', priority: 2, wants: pool.wantsOf([[0], [0, 3]]) },
  ]);
  expect(survey).toEqual({
    entries: [
      { class: 'modem', label: 'a', state: 'held', holder: 'sms (jenkins@unit)', note: 'new antenna' },
      { class: 'modem', label: 'b', state: 'offline', trouble: 'no answer' },
      { class: 'modem', label: 'c', state: 'free', trouble: 'it hung' },
      { class: 'modem', label: 'd', state: 'free' },
    ],
    waiting: [{ name: 'voice', owner: 'jenkins@unit', since: 5, priority: 2, wants: { modem: 2 } }],
  });
});
