// The real ofonod, ip, udhcpc and ping in a private network, with the stand-in of fixtures/stand-in-plugin.ts.
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { createLab } from '@cellrig/testkit';
import { afterAll, beforeAll, expect, it } from '@jest/globals';
import { build } from 'esbuild';

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const lab = createLab({
  'main.conf': JSON.stringify({
    state_dir: 'state',
    suites_dir: [here('fixtures/suites')],
    plugins: ['./stand-in.mjs'],
  }),
  'resources.conf': JSON.stringify({
    ip_address: Array.from({ length: 9 }, (_, index) => ({ addr: `198.18.1.${index + 2}` })),
    bts: [{ type: 'osmo-bts-virtual', addr: '127.0.50.2', ipa_unit_id: 1, band: 'GSM-1800' }],
    modem: [
      { label: 'stand-in', path: '/stand_in', service: 'stand-in', imsi: '901700000000017', features: ['sim', 'gprs'] },
    ],
  }),
});

beforeAll(() => {
  const core = createRequire(import.meta.url).resolve('@cellrig/core');
  return build({
    entryPoints: [here('fixtures/stand-in-plugin.ts')],
    outfile: lab.path('stand-in.mjs'),
    bundle: true,
    format: 'esm',
    platform: 'node',
    alias: { '@cellrig/core': core },
    external: [core, './ofono-service.js'],
  });
});
afterAll(() => lab.dispose());

it("puts a context's interface into the modem's namespace, and runs commands there", async () => {
  const run = await lab.demo(['-s', 'data_plane']);
  expect(run.output).toContain('2 passed, 0 failed');
  expect(await lab.leftovers()).toEqual([]);
});
