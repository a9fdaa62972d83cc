import { analyse } from '@cellrig/history-db';
import { SeededLab, type LabShape } from '../../packages/history-db/src/fixtures/seeded-lab.js';
import { named, THE_FOUR, timelinesOf } from '../../packages/history-db/src/fixtures/timelines.js';
import type { Bench } from './figure.js';

const HISTORIES = 600;
/** Beyond those that the analysis was worked out on. */
const FIRST_SEED = 10_000;
const PICKS = ['random', 'first', 'nightly'] as const;

/** How often `cellrig history` errs on simulated labs of 60 tests and 60 KPIs, over 100 nights. */
const bench: Bench = () => {
  const errors = { missed: 0, added: 0, imagined: 0 };
  for (let index = 0; index < HISTORIES; index++) {
    const shape: LabShape = { seed: FIRST_SEED + index, picks: PICKS[index % 3], retries: index % 2 };
    const namedIn = (planted: boolean): string[] =>
      named(analyse(timelinesOf(new SeededLab({ ...shape, planted }).recordings())));
    const found = namedIn(true);
    if (THE_FOUR.some((fault) => !found.includes(fault))) errors.missed++;
    if (found.some((fault) => !THE_FOUR.includes(fault))) errors.added++;
    if (namedIn(false).length > 0) errors.imagined++;
  }
  const share = (name: string, count: number) =>
    ({ name, value: (100 * count) / HISTORIES, unit: '%', atMost: 2, note: `${count} of ${HISTORIES}` }) as const;
  return Promise.resolve([
    share('histories in which one of four planted faults is missed', errors.missed),
    share('histories in which something else is named too', errors.added),
    share('histories of noise alone in which something is named', errors.imagined),
  ]);
};
export default bench;
