// What a release has stored opens whole. record.ts had each release write its fixtures.
import { cpSync, readdirSync, readFileSync, realpathSync } from 'node:fs';
import { basename, join } from 'node:path';
import { createLab } from '@cellrig/testkit';
import { afterEach, beforeEach, describe, expect, it } from '@jest/globals';
import { startEtcd } from '../stress/etcd-server.js';
import { etcdMainConf, restoreKeys } from './etcd-keys.js';
import { FIXTURES, RELEASES } from './releases.js';

const withoutAges = (text) => JSON.parse(text, (key, value) => (key === 'ageSeconds' ? undefined : value));

function contentsOf(dir) {
  const files = readdirSync(dir, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  return files.map(({ parentPath, name }) => [name, readFileSync(join(parentPath, name), 'utf8')]);
}

describe.each(RELEASES)('from release $version', ({ version }) => {
  const recorded = (path) => join(FIXTURES, version, path);
  let lab;
  beforeEach(() => {
    lab = createLab({ 'main.conf': 'state_dir: state\n' });
    for (const dir of [join(FIXTURES, 'lab'), recorded('')])
      cpSync(dir, lab.dir, { recursive: true, verbatimSymlinks: true });
  });
  afterEach(() => lab.dispose());

  async function expectHoldAndCounters(store) {
    const printed = withoutAges(readFileSync(recorded(`status-${store}.json`), 'utf8'));
    expect(withoutAges((await lab.cellrig(['status', '--json'])).stdout)).toMatchObject(printed);
    // The hold keeps the run off the first two addresses, and each counter goes on from the release's last value.
    const run = await lab.cellrig(['run', '-s', 'mixed', '-t', 'counts']);
    expect(run).toMatchObject({ status: 0, stdout: expect.stringContaining('counters 1002 3 3 3 4 at 127.0.92.4') });
    expect((await lab.cellrig(['release', printed.resources[0].holder.id])).status).toBe(0);
    expect((await lab.cellrig(['run', '-s', 'held', '--wait-timeout', '0'])).status).toBe(0);
  }

  it('a state_dir keeps its hold and counters', () => expectHoldAndCounters('file'));

  it('etcd keeps its hold and counters', async () => {
    const etcd = await startEtcd();
    try {
      await restoreKeys(etcd.url, JSON.parse(readFileSync(recorded('etcd.json'), 'utf8')));
      lab.write({ 'main.conf': etcdMainConf(etcd.url) });
      await expectHoldAndCounters('etcd');
    } finally {
      await etcd.stop();
    }
  });

  it('a run directory names its failures for a rerun, and stays as it is', async () => {
    const old = basename(realpathSync(recorded('out/last_run')));
    const rerun = await lab.cellrig(['run', '--rerun-failed', '--out', 'out'], { env: { MENDED: '1' } });
    expect(rerun.status).toBe(0);
    expect(rerun.stdout.match(/(?<=PASS )mixed \S+/g)).toEqual(['mixed fails.js']);
    expect(contentsOf(lab.path('out', old))).toEqual(contentsOf(recorded(`out/${old}`)));
  });

  it('the same run still gives every file, and every field of results.json', async () => {
    const paths = (value, at = '') =>
      value && typeof value === 'object'
        ? Object.entries(value).flatMap(([key, item]) => paths(item, `${at}/${key}`))
        : at;
    const shapeOf = (dir) => [
      ...readdirSync(dir, { recursive: true }),
      ...paths(JSON.parse(readFileSync(join(dir, 'results.json'), 'utf8'))),
    ];
    expect((await lab.cellrig(['run', '-s', 'mixed', '--out', 'again'])).status).toBe(1);
    const now = shapeOf(lab.path('again/last_run'));
    expect(shapeOf(recorded('out/last_run')).filter((path) => !now.includes(path))).toEqual([]);
  });
});
