import { createLab, type Run } from '@cellrig/testkit';
import { callSuite } from '../../plugins/virtual-modem/src/fixtures/call-suites.js';
import type { Figure } from './figure.js';

const SECONDS = 20;

/** Adds the KPIs `cpu.*`: the percent of one core that cellrig, which is the test's parent, and the station take. */
const LONG_CALL = callSuite(
  'long_call',
  `const { readFileSync } = await import('node:fs');
   // utime and stime of proc(5), in hundredths of a second.
   const ticksOf = (pid) => readFileSync('/proc/' + pid + '/stat', 'latin1').split(') ')[1].split(' ').slice(11, 13);
   const used = () => [process.ppid, network.bts.process.pid()].map((pid) => ticksOf(pid).reduce((sum, ticks) => sum + Number(ticks), 0));
   await measureAudio(tenv, await talk(), async () => {
     const before = used();
     await tenv.sleep(${SECONDS});
     const [cellrig, station] = used().map((ticks, index) => (ticks - before[index]) / ${SECONDS});
     tenv.test().setKpis({ cpu: { cellrig, station } });
   });`,
);

const [GSMTAP, BURSTS] = ['long_call', 'long_call:trx+cipher-a53+cfg-codec-fr3'];

function kpisOf(run: Run, test: string, combination: string): (name: string) => number {
  const { status, kpis } = run.test(test, combination);
  if (status !== 'passed') throw new Error(`${combination} failed:\n${run.output}`);
  return (name) => Number(kpis[name]);
}

function lossOf(radio: string, kpi: (name: string) => number): Figure[] {
  return ['callee', 'caller'].map((party) => {
    const of = (name: string): number => kpi(`speech.to_${party}.${name}`);
    return {
      name: `speech frames to the ${party} that are lost, ${radio}`,
      value: of('loss_percent'),
      unit: '%',
      atMost: 1,
      note: `${of('frames')} came, with ${of('delay_ms').toFixed(0)} ms of delay and ${of('jitter_ms').toFixed(1)} ms of jitter`,
    };
  });
}

/** Calls on the virtual lab: how much speech arrives, what the burst radio costs, and the gap that a handover leaves. */
export default async function speech(): Promise<Figure[]> {
  const lab = createLab(LONG_CALL);
  try {
    const run = await lab.demo(['-s', GSMTAP, '-s', BURSTS, '-s', 'handover', '-t', 'long_call', '-t', 'in_call']);
    const bursts = kpisOf(run, 'long_call', BURSTS);
    return [
      ...lossOf('GSMTAP', kpisOf(run, 'long_call', GSMTAP)),
      ...lossOf('burst radio', bursts),
      {
        name: 'two phones in a call on the burst radio',
        value: bursts('cpu.cellrig'),
        unit: '% core',
        atMost: 25,
        note: `all of cellrig's process, with AMR and A5/3; osmo-bts-trx takes ${bursts('cpu.station').toFixed(1)} % beside`,
      },
      {
        name: 'the gap in the speech at a handover',
        value: kpisOf(run, 'in_call', 'handover')('handover.gap_ms'),
        unit: 'ms',
        atMost: 400,
      },
    ];
  } finally {
    await lab.dispose();
  }
}
