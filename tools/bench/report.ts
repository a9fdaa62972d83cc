import { statSync } from 'node:fs';
import { createLab } from '@cellrig/testkit';
import type { Bench } from './figure.js';
import { CELLRIG, timeCommand } from './whole-process.js';

const MIB = 2 ** 20;

const FLOOD = `export default (tenv) =>
  tenv.run({ name: 'flood', argv: ['sh', '-c', 'yes "one line of a program that logs a lot" | head -c 200000000'] });`;

const TELL_PEAK = `data:text/javascript,process.on('exit', () => console.log('peak', process.resourceUsage().maxRSS))`;

/** What a program that logs 200 MB costs the runner and the page. */
const bench: Bench = async () => {
  const lab = createLab({ 'suites/loud/suite.conf': '', 'suites/loud/flood.js': FLOOD });
  try {
    const command = [...CELLRIG.toSpliced(1, 0, '--import', TELL_PEAK), 'run', '-s', 'loud'];
    const peakKib = Number(/^peak (\d+)/m.exec(timeCommand(command, 1, lab.dir).stdout)?.[1]);
    const page = statSync(lab.path('trial/last_run/report.html')).size;
    return [
      { name: "the runner's peak RSS with a 200 MB log", value: peakKib / 1024, unit: 'MiB', atMost: 150 },
      { name: 'its report.html', value: page / MIB, unit: 'MiB', atMost: 2 },
    ];
  } finally {
    await lab.dispose();
  }
};
export default bench;
