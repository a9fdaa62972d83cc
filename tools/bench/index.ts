// usage: npm run bench -- [--peer CHECKOUT] [--release CHECKOUT] [TOPIC...]
import { availableParallelism, cpus, loadavg } from 'node:os';
import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { messageOf } from '@cellrig/core';
import type { Bench, Figure } from './figure.js';

const TOPICS = [
  'start-up',
  'planning',
  'allocator',
  'bring-up',
  'sms',
  '5g',
  'speech',
  'packet-data',
  'speed',
  'ssh',
  'bridge',
  'shared-lab',
  'queue',
  'report',
  'history',
  'history-accuracy',
  'many-tests',
];

const { values, positionals } = parseArgs({
  options: { peer: { type: 'string' }, release: { type: 'string' } },
  allowPositionals: true,
});
const unknown = positionals.find((topic) => !TOPICS.includes(topic));
if (unknown !== undefined) {
  console.error(`there is no topic "${unknown}"; there are ${TOPICS.join(', ')}`);
  process.exit(2);
}

const checkout = (path?: string): string | undefined => path && resolve(process.env.INIT_CWD ?? '.', path);
const rounded = (value: number): number => Number(value.toPrecision(3));
const holds = ({ value, atMost = value, atLeast = value }: Figure): boolean => value <= atMost && value >= atLeast;

function describe(figure: Figure): string {
  const { name, value, unit, atMost, atLeast, note } = figure;
  const target = atMost === undefined ? atLeast && `at least ${atLeast}` : `at most ${rounded(atMost)}`;
  const verdict = target ? `${holds(figure) ? 'holds' : 'MISSED'}: ${target}` : '';
  const line = `  ${name.padEnd(58)} ${`${rounded(value)} ${unit}`.padEnd(12)} ${verdict}`.trimEnd();
  return note === undefined ? line : `${line}\n      ${note}`;
}

const [load = 0] = loadavg();
console.log(
  `${availableParallelism()} cores, ${cpus()[0]?.model ?? ''}, Node ${process.version}, load ${load.toFixed(1)}`,
);
for (const topic of positionals.length > 0 ? positionals : TOPICS) {
  console.log(topic);
  try {
    const { default: bench } = (await import(`./${topic}.js`)) as { default: Bench };
    const figures = await bench({ peer: checkout(values.peer), release: checkout(values.release) });
    for (const figure of figures) console.log(describe(figure));
    if (!figures.every(holds)) process.exitCode = 1;
  } catch (error) {
    console.log(`  FAILED: ${messageOf(error)}`);
    process.exitCode = 1;
  }
}
