import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { createLab } from '@cellrig/testkit';
import { afterEach, beforeEach, expect, it } from '@jest/globals';
import { writeLab } from './lab-files.js';
import { STOCK_SUITES } from './needs.js';
import { stock } from './shipped.js';

const PLUGINS = readdirSync(new URL('../..', import.meta.url));
const demoFiles = PLUGINS.map((name) => fileURLToPath(new URL(`../../${name}/src/demo.ts`, import.meta.url)));
const EQUIPMENT = [];
for (const file of demoFiles.filter(existsSync)) EQUIPMENT.push((await import(file)).default);

const EVERYTHING = {
  plugins: PLUGINS.map((name) => `@cellrig/${name}`),
  equipment: EQUIPMENT,
  archives: [...STOCK_SUITES.values()].flatMap(({ archives }) => archives),
};

let lab, said;
beforeEach(() => {
  lab = createLab({ 'odd: "dir" #/sms/suite.conf': '' });
  said = [];
});
afterEach(() => lab.dispose());

async function write(request) {
  const log = { log: (line) => said.push(line) };
  const mainConf = await writeLab({ cacheDir: lab.dir, suitesDirs: [], jobs: 1, log, ...EVERYTHING, ...request });
  return { mainConf, read: (name) => readFileSync(join(dirname(mainConf), name), 'utf8') };
}

it('knows what each stock suite needs', () => {
  const suites = readdirSync(stock('suites')).filter((name) => existsSync(`${stock('suites')}/${name}/suite.conf`));
  expect([...STOCK_SUITES.keys()].sort()).toEqual(suites.sort());
});

it.each([
  [{ combinations: ['sms'] }, 16],
  [{ combinations: ['sms'], hasSuitesFile: true }, 116],
  [{}, 116],
])('gives a demo of %j %i phones', async (choice, phones) => {
  expect((await write(choice)).read('resources.conf').match(/"phone-/g)).toHaveLength(phones);
});

it('has equipment without the crowd for every stock suite but netreg_mass', async () => {
  const combinations = [...STOCK_SUITES].flatMap(([name, { crowd }]) => (crowd ? [] : name));
  const { mainConf, read } = await write({ combinations: ['sms'] });
  const plan = await lab.cellrig(['plan', '-c', mainConf, ...combinations.flatMap((name) => ['-s', name])]);
  expect([plan.status, plan.stderr, read('resources.conf').includes('phone-17"')]).toEqual([0, '', false]);
});

it('has equipment for every stock suite, and for the scenarios that choose some', async () => {
  const { mainConf } = await write({});
  const choices = ['band-850', 'band-900', 'band-1900', 'auth@milenage', 'auth@xor', 'ofono'].map(
    (name) => `sms:${name}`,
  );
  const combinations = [...STOCK_SUITES.keys(), ...choices];
  const { stdout, stderr } = await lab.cellrig([
    'plan',
    '--json',
    '-c',
    mainConf,
    ...combinations.flatMap((it) => ['-s', it]),
  ]);
  expect(stderr).toBe('');
  expect(JSON.parse(stdout).map(({ combination, error }) => error ?? combination)).toEqual(combinations);
});

it('lets iperf3 default to UDP only where every suite has an eNodeB', async () => {
  const prefersUdp = async (combinations) => (await write({ combinations })).read('defaults.conf').includes('"udp"');
  expect(await prefersUdp(['4g:mod-enb-nprb@6', '4g_idle'])).toBe(true);
  for (const others of [['gprs'], ['4g', 'gprs'], undefined]) expect(await prefersUdp(others)).toBe(false);
});

it.each([1, 64])('gives nothing an address, IMSI or unit id twice with -j %i', async (jobs) => {
  const inventory = (await write({ jobs })).read('resources.conf');
  const names = inventory.match(/"(addr|imsi|ipa_unit_id|label)":[^,}]+/g);
  expect(names.filter((name, index) => names.indexOf(name) !== index)).toEqual([]);
  expect(inventory.match(/"addr":"198\./g)).toHaveLength(9 * Math.max(jobs, 4));
});

it('leaves out what has no plugin, and says what to install', async () => {
  const { read } = await write({ plugins: ['@cellrig/osmo-core', '@cellrig/osmo-bts-virtual'], equipment: [] });
  expect(read('resources.conf')).not.toMatch(/^(modem|enb):/m);
  expect(read('default-suites.conf')).toBe('- "bringup"\n');
  expect(said).toContainEqual(expect.stringMatching(/ sms, .*: npm install @cellrig\/virtual-modem$/));
});

it('refuses a choice that cannot be served, unless the suite is the user’s own', async () => {
  const request = { combinations: ['sms:band-900'], archives: ['osmo-hlr', 'osmo-stp', 'osmo-msc', 'osmo-mgw'] };
  await expect(write(request)).rejects.toThrow(/^sms:band-900 needs: a trial with osmo-bsc, osmo-bts /);
  const { mainConf } = await write({ ...request, suitesDirs: [lab.path('odd: "dir" #')] });
  lab.write({ 'odd: "dir" #/sms/mine.ts': '' });
  const { stdout } = await lab.cellrig(['plan', '--json', '-c', mainConf, '-s', 'sms']);
  expect(JSON.parse(stdout)[0].tests).toEqual(['mine.ts']);
});
