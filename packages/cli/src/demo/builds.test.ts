// Scripts stand in for the programs here: only where they come from is tested.
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { createLab } from '@cellrig/testkit';
import { afterAll, expect, it } from '@jest/globals';

const lab = createLab(Object.fromEntries(['nr-gnb', 'nr-ue', 'nr-cli'].map((name) => [`bin/${name}`, '#!/bin/sh'])));
afterAll(() => lab.dispose());

const hasAny = (dir) => ['open5gs-smfd', 'srsenb', 'mongod'].some((program) => existsSync(join(dir, program)));
const env = { PATH: [lab.path('bin'), ...process.env.PATH.split(':').filter((dir) => !hasAny(dir))].join(':') };
/** A machine that has them in /usr/bin cannot be made to lack them. */
const lacking = hasAny('/usr/bin') ? it.skip : it;

lacking('says which programs a suite lacks, and how to get each', async () => {
  const { status, stderr } = await lab.cellrig(['demo', '-s', '5g', '-s', '5g_mass', '-s', '4g'], { env });
  expect(status).toBe(2);
  expect(stderr.trim().split('\n').slice(1)).toEqual([
    expect.stringMatching(/5g, 5g_mass need: open5gs, .* PATH lacks open5gs-smfd and 13 more\. .*open5gs\.org/),
    expect.stringMatching(/5g, 5g_mass need: mongodb, .* PATH lacks mongod\. .*mongodb-org-server/),
    expect.stringMatching(/4g needs: srslte, .* PATH lacks srsenb, srsue, srsepc\. .*srsRAN_4G/),
  ]);
});

lacking('packs what PATH has, and refuses by name what it has not', async () => {
  const all = await lab.cellrig(['trial', 'from-path', 'new'], { env });
  expect(all).toMatchObject({ status: 0, output: expect.stringContaining('Left out mongodb: PATH lacks mongod') });
  const named = await lab.cellrig(['trial', 'from-path', 'new', 'ueransim', 'srslte'], { env });
  expect(named).toMatchObject({ status: 2, stderr: expect.stringContaining('srslte is not installed: PATH lacks') });
  expect(readdirSync(lab.path('new'))).toEqual(['checksums.md5', 'ueransim.tgz']);
});

it("downloads nothing for a suite that needs nothing of Debian's", async () => {
  const args = ['demo', '-s', 'iperf3', '-t', 'no such test'];
  const { stderr } = await lab.cellrig(args, { env: { CELLRIG_CACHE_DIR: lab.path('cache') } });
  expect(stderr).toContain('no such test');
  expect(readdirSync(lab.path('cache/trials'))).toEqual(['installed']);
});
