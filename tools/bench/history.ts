import { execFileSync } from 'node:child_process';
import { History, type Recording } from '@cellrig/history-db';
import type { Place } from '@cellrig/history-db/light';
import { createLab, startCellrig, type TemporaryLab } from '@cellrig/testkit';
import { chromium } from 'playwright-core';
import { hasPostgres, PostgresServer } from '../../packages/history-db/src/fixtures/postgres-server.js';
import { SeededLab } from '../../packages/history-db/src/fixtures/seeded-lab.js';
import { median, type Bench, type Figure } from './figure.js';
import { CELLRIG, timeCommand } from './whole-process.js';

/** A thousand tests on a thousand nights. */
const SHAPE = { seed: 1, nights: 1000, combinations: 200, end: Date.now() - 86_400_000 };
const PAIRS = 31;

const TESTS = {
  'an empty test': 'export default () => {};',
  'a test of 2 s with a KPI': 'export default async (tenv) => { await tenv.sleep(2); tenv.test().setKpis({ n: 1 }); };',
};

/** A million results: what reading them takes, and what recording adds to a run. */
const bench: Bench = async () => {
  const figures = await measure('SQLite', (lab) => ({ file: lab.path('history.db') }));
  if (!hasPostgres) return figures;
  const server = await PostgresServer.start();
  try {
    const postgres = await server.newDatabase();
    return [...figures, ...(await measure('PostgreSQL', () => ({ postgres })))];
  } finally {
    await server.dispose();
  }
};
export default bench;

async function measure(name: string, placeIn: (lab: TemporaryLab) => Place): Promise<Figure[]> {
  const lab = createLab({ 'recorded.conf': 'state_dir: state\nreporters: [history]', 'suites/s/suite.conf': '' });
  const place = placeIn(lab);
  const history = new History(place);
  try {
    lab.write({ 'defaults.conf': JSON.stringify({ history: place }) });
    const batch: Recording[] = [];
    for (const recording of new SeededLab(SHAPE).recordings())
      if (batch.push(recording) === 50) await history.record(batch.splice(0));
    const count = await history.countBefore(Date.now());
    if (count !== 1e6) throw new Error(`${count} results are recorded`);

    const { seconds, stdout } = timeCommand([...CELLRIG, 'history'], 5, lab.dir);
    const figures: Figure[] = [
      {
        name: `${name}: cellrig history`,
        value: seconds,
        unit: 's',
        atMost: 1,
        note: stdout.trim().split('\n').at(-1),
      },
      { name: `${name}: the page's first screen`, value: await firstScreen(lab, history), unit: 's', atMost: 1 },
    ];
    for (const [what, source] of Object.entries(TESTS)) {
      lab.write({ 'suites/s/t.js': source });
      figures.push({ name: `${name}: recording adds to ${what}`, value: await added(lab), unit: 'ms', atMost: 30 });
    }
    return figures;
  } finally {
    await history.close();
    await lab.dispose();
  }
}

/** In Chromium, until the charts are drawn. The history changes before each visit, so the server has nothing ready. */
async function firstScreen(lab: TemporaryLab, history: History): Promise<number> {
  const executablePath = execFileSync('sh', ['-c', 'command -v chromium'], { encoding: 'utf8' }).trim();
  const browser = await chromium.launch({ executablePath });
  const server = startCellrig(['serve', '--port', '0'], { cwd: lab.dir });
  try {
    const [, url = ''] = await server.waitForOutput(/serving (\S+)\n/);
    const page = await browser.newPage();
    const times: number[] = [];
    while (times.length < 5) {
      await page.goto('about:blank');
      await history.record([]);
      const start = performance.now();
      await page.goto(url);
      await page.waitForSelector('canvas');
      times.push((performance.now() - start) / 1000);
    }
    return median(times);
  } finally {
    server.kill();
    await Promise.all([browser.close(), server.result]);
  }
}

/** Runs with and without the reporter take turns, each once the last one's recorder has gone. */
async function added(lab: TemporaryLab): Promise<number> {
  const time = async (conf: string): Promise<number> => {
    const start = performance.now();
    const { status, output } = await lab.cellrig(['run', '-c', conf, '-s', 's']);
    const taken = performance.now() - start;
    if (status !== 0 || output.includes('warning')) throw new Error(output);
    await lab.leftovers();
    return taken;
  };
  const differences: number[] = [];
  while (differences.length < PAIRS) differences.push((await time('recorded.conf')) - (await time('main.conf')));
  return median(differences);
}
