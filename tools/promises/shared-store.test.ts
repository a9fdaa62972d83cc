// A release and today's cellrig share a store, as they do while a lab is being upgraded.
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createLab } from '@cellrig/testkit';
import { afterAll, beforeAll, describe, expect, it } from '@jest/globals';
import { startEtcd } from '../stress/etcd-server.js';
import { etcdMainConf } from './etcd-keys.js';
import { extract, isInHistory, RELEASES, ROOT } from './releases.js';

const NEEDED = ['packages/core', 'packages/runner', 'packages/cli', 'plugins/state-etcd'];

/** The release's command and stores, on the libraries that are installed here. */
function build(release, dir) {
  extract(release, ['LICENSE', 'package.json', 'tsconfig.base.json', 'tools/build', ...NEEDED], dir);
  mkdirSync(join(dir, 'node_modules/@cellrig'), { recursive: true });
  for (const name of readdirSync(join(ROOT, 'node_modules')).filter((name) => name !== '@cellrig'))
    symlinkSync(join(ROOT, 'node_modules', name), join(dir, 'node_modules', name));
  for (const path of NEEDED) symlinkSync(join(dir, path), join(dir, 'node_modules/@cellrig', path.split('/')[1]));
  execFileSync(process.execPath, ['tools/build/bundle.js'], { cwd: dir });
  const { bin } = JSON.parse(readFileSync(join(dir, 'packages/cli/package.json'), 'utf8'));
  return join(dir, 'packages/cli', bin.cellrig);
}

for (const release of RELEASES) {
  (isInHistory(release) ? describe : describe.skip)(`release ${release.version}`, () => {
    let dir, script, etcd;
    beforeAll(async () => {
      dir = mkdtempSync(join(tmpdir(), 'cellrig-release-'));
      script = build(release, dir);
      etcd = await startEtcd();
    });
    afterAll(async () => {
      await etcd?.stop();
      rmSync(dir, { recursive: true });
    });

    it.each(['file', 'etcd'])(
      'stays off an offline device on the %s store, and leaves its record whole',
      async (store) => {
        const lab = createLab({
          'main.conf': store === 'etcd' ? etcdMainConf(etcd.url) : 'state_dir: state\n',
          'resources.conf': 'ip_address: [{ addr: 127.0.92.2 }, { addr: 127.0.92.3 }]',
          'suites/s/suite.conf': 'resources: { ip_address: [{}] }',
          'suites/s/t.js': "export default async (tenv) => tenv.log('got', (await tenv.ipAddress()).addr);",
        });
        const runRelease = () =>
          spawnSync(process.execPath, [script, 'run', '-s', 's'], { cwd: lab.dir, encoding: 'utf8' });
        try {
          await lab.cellrig(['offline', '127.0.92.2', '--note', 'recabling']);
          expect(runRelease()).toMatchObject({ status: 0, stdout: expect.stringContaining('got 127.0.92.3') });
          expect((await lab.cellrig(['online', '127.0.92.2'])).stdout).toContain('after: recabling (by hand');
          expect(runRelease()).toMatchObject({ status: 0, stdout: expect.stringContaining('got 127.0.92.2') });
        } finally {
          await lab.dispose();
        }
      },
    );
  });
}
