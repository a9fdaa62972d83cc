import { createLab, type TestResult } from '@cellrig/testkit';
import type { Figure } from './figure.js';

/** TS 43.064 6.5.5: the kbit/s of one timeslot in CS-1 to CS-4, of which the RLC/MAC headers take their share. */
const RATES = [9.05, 13.4, 15.6, 21.4];
const SECONDS = 20;

const RADIOS = {
  'osmo-bts-virtual': 'gprs:virtual',
  'osmo-bts-trx': 'gprs:trx',
  'osmo-bts-trx with six PDCHs': 'gprs:trx+mod-bts0-dynts-osmo',
};

function figureOf(radio: string, { kpis }: TestResult, direction: 'ul' | 'dl'): Figure {
  const kpi = (name: string): number =>
    Number(Object.entries(kpis).find(([key]) => key.endsWith(`.${direction}.${name}`))?.[1]);
  const [timeslots, scheme, kbps] = [
    kpi('timeslots'),
    kpi('coding_scheme'),
    (8 * kpi('bytes')) / kpi('seconds') / 1000,
  ];
  const capacity = timeslots * (RATES[scheme - 1] ?? NaN);
  return {
    name: `TCP ${direction === 'ul' ? 'uplink' : 'downlink'}, ${radio}`,
    value: (100 * kbps) / capacity,
    unit: '%',
    atLeast: 70,
    note: `${kbps.toFixed(1)} kbit/s of the ${capacity.toFixed(1)} that ${timeslots} × CS-${scheme} carry`,
  };
}

/** What iperf3 gets through the real PCU, SGSN and GGSN, against what the phone's timeslots can carry. */
export default async function packetData(): Promise<Figure[]> {
  const radios = Object.entries(RADIOS).map(([name, base]) => ({ name, choice: `${base}+cfg-iperf3-time@${SECONDS}` }));
  const lab = createLab();
  try {
    const run = await lab.demo(['-j', '3', '-t', 'iperf3', ...radios.flatMap(({ choice }) => ['-s', choice])]);
    if (run.status !== 0) throw new Error(`the gprs suite failed:\n${run.output}`);
    return radios.flatMap(({ name, choice }) =>
      (['ul', 'dl'] as const).map((direction) => figureOf(name, run.test('iperf3', choice), direction)),
    );
  } finally {
    await lab.dispose();
  }
}
