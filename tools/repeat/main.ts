// npm run repeat -- [--times 20] [--busy CORES] [--speed N] [COMBINATION]...
import { parseArgs } from 'node:util';
import { median } from '../bench/figure.js';
import { repeat, whileBusy, type Attempt } from './repeat.js';

const { values, positionals } = parseArgs({
  options: {
    times: { type: 'string', default: '20' },
    busy: { type: 'string', default: '0' },
    speed: { type: 'string' },
  },
  allowPositionals: true,
});
if (!/^[1-9]\d*$/.test(values.times) || !/^\d+$/.test(values.busy)) {
  console.error('--times is a whole number from 1 up, and --busy is how many cores to keep busy');
  process.exit(2);
}
const [times, busy] = [Number(values.times), Number(values.busy)];
const flags = values.speed === undefined ? [] : ['--speed', values.speed];

function summary(combination: string, attempts: readonly Attempt[]): string {
  const seconds = attempts.filter(({ failure }) => failure === undefined).map((attempt) => attempt.seconds);
  const spread = `, median ${median(seconds).toFixed(1)} s, slowest ${Math.max(...seconds).toFixed(1)} s`;
  return `${combination}: ${seconds.length} of ${times} passed with ${busy} busy cores${seconds.length > 0 ? spread : ''}`;
}

await whileBusy(busy, async () => {
  for (const combination of positionals.length > 0 ? positionals : ['sms', 'voice']) {
    const attempts: Attempt[] = [];
    for await (const attempt of repeat(combination, times, flags)) {
      const count = `${attempts.push(attempt)}/${times}`;
      console.error(`${combination} ${count} ${attempt.failure ?? 'passed'} (${attempt.seconds.toFixed(1)} s)`);
      if (attempt.failure !== undefined) process.exitCode = 1;
    }
    console.log(summary(combination, attempts));
  }
});
