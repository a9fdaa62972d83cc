// What users have written against a release compiles and passes against these packages, as they are built.
import { spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { runCellrig } from '@cellrig/testkit';
import { afterAll, beforeAll, describe, expect, it } from '@jest/globals';
import { extract, isInHistory, RELEASES, ROOT } from './releases.js';

const TSC = join(ROOT, 'node_modules/typescript/bin/tsc');

function node(cwd, ...args) {
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd, encoding: 'utf8' });
  return { status, output: stdout + stderr };
}

/** Fills the release's template in as its `init --plugin` did. */
function scaffold(template, dir) {
  for (const path of fs.readdirSync(template, { recursive: true })) {
    if (!fs.statSync(join(template, path)).isFile()) continue;
    const text = fs.readFileSync(join(template, path), 'utf8');
    const file = join(dir, path.replace(/\.template$/, ''));
    fs.mkdirSync(dirname(file), { recursive: true });
    fs.writeFileSync(file, text.replaceAll('__PACKAGE__', '@acme/pico').replaceAll('__TYPE__', 'acme-pico'));
  }
}

for (const release of RELEASES) {
  (isInHistory(release) ? describe : describe.skip)(`of release ${release.version}`, () => {
    let dir;
    beforeAll(() => {
      dir = fs.mkdtempSync(join(tmpdir(), 'cellrig-release-'));
      extract(release, ['suites', 'tsconfig.base.json', 'packages/cli/templates/plugin'], dir);
      fs.symlinkSync(join(ROOT, 'node_modules'), join(dir, 'node_modules'));
      fs.writeFileSync(join(dir, 'package.json'), '{ "type": "module" }');
    });
    afterAll(() => fs.rmSync(dir, { recursive: true }));

    it('all suites compile', () => {
      const config = {
        extends: './tsconfig.base.json',
        compilerOptions: { customConditions: [] },
        include: ['suites'],
      };
      fs.writeFileSync(join(dir, 'tsconfig.json'), JSON.stringify(config));
      expect(node(dir, TSC)).toEqual({ status: 0, output: '' });
    });

    it('the suite ussd passes on the virtual lab', async () => {
      // Under another name, since the demo has today's suite of this one.
      fs.cpSync(join(dir, 'suites/ussd'), join(dir, 'suites/released'), { recursive: true });
      const args = ['demo', '--suites-dir', 'suites', '-s', 'released', '--out', 'out'];
      expect(await runCellrig(args, { cwd: dir })).toMatchObject({
        status: 0,
        output: expect.stringContaining('PASS released own_number.ts'),
      });
    });

    it('a scaffolded plugin compiles and passes its tests', () => {
      const plugin = join(dir, 'pico');
      scaffold(join(dir, 'packages/cli/templates/plugin'), plugin);
      expect(node(plugin, TSC)).toEqual({ status: 0, output: '' });
      expect(node(plugin, '--test', '--test-reporter=tap', 'dist/station.test.js')).toEqual({
        status: 0,
        output: expect.stringMatching(/conforms to the interface.* pass 3\n.* fail 0\n/s),
      });
    });
  });
}
