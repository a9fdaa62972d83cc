import { createLab } from '@cellrig/testkit';
import { FAILING } from '../../plugins/virtual-modem/src/fixtures/suites.js';
import { repeat } from '../repeat/repeat.js';
import { median, type Figure } from './figure.js';

const ROUNDS = 5;

async function wholeRun(): Promise<Figure> {
  const times: number[] = [];
  for await (const { seconds, failure } of repeat('sms', ROUNDS)) {
    if (failure !== undefined) throw new Error(`the sms suite ${failure}`);
    times.push(seconds);
  }
  const note = `whole process, median of ${ROUNDS}`;
  return { name: 'cellrig demo -s sms', value: median(times), unit: 's', atMost: 12, note };
}

const FAULTS = [
  { test: 'unknown_imsi', type: 'rejected', name: 'a phone with an unknown IMSI is switched on', atMost: 3 },
  { test: 'wrong_ki', type: 'rejected', name: 'a phone with a wrong Ki is switched on', atMost: 3 },
  { test: 'dead_msc', type: 'process-died', name: 'the MSC is killed', atMost: 1 },
];

async function faultsAndCrowd(): Promise<Figure[]> {
  const lab = createLab(FAILING);
  try {
    const run = await lab.demo([...FAULTS.flatMap(({ test }) => ['-s', test]), '-s', 'netreg_mass']);
    const faults = FAULTS.map(({ test, type, name, atMost }): Figure => {
      const result = run.test(test);
      if (result.type !== type) throw new Error(`${test} did not fail as ${type}:\n${run.output}`);
      const value = result.seconds - Number(result.kpis.fault);
      return { name, value, unit: 's', atMost, note: 'until the test has failed and its programs have stopped' };
    });
    const { status, kpis } = run.test('register_all');
    if (status !== 'passed') throw new Error(`netreg_mass failed:\n${run.output}`);
    const crowd = ['p50', 'p99'].map((rank) => ({
      name: `a phone of 100 registers, ${rank}`,
      value: Number(kpis[`registration.seconds.${rank}`]),
      unit: 's',
      note: '8 are switched on each second',
    }));
    return [...faults, ...crowd];
  } finally {
    await lab.dispose();
  }
}

/** Phones on the virtual lab: how long an SMS takes, how soon a fault shows, and how a crowd fares. */
export default async function sms(): Promise<Figure[]> {
  return [await wholeRun(), ...(await faultsAndCrowd())];
}
