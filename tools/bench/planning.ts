import { join } from 'node:path';
import { createLab } from '@cellrig/testkit';
import type { Bench } from './figure.js';
import { againstPeer, CELLRIG, PEER_PYTHON, timeCommand } from './whole-process.js';

const COMBINATIONS = 200;

// osmo-gsm-tester has no command that only plans, so this calls the steps that its run takes before reserving.
const PEER_PLAN = `
import sys
sys.path.insert(0, sys.argv[1] + '/src')
from osmo_gsm_tester.core import config, log, schema, suite
log.LogTarget(lambda line: None)
config.override_conf = 'main.conf'
schema.generate_schemas()
for name in config.read_config_file(config.CFG_DEFAULT_SUITES_CONF):
    run = suite.SuiteRun(None, *suite.load_suite_scenario_str(name))
    run.resource_pool().all_resources.find(run, run.resource_requirements())
    run.resource_modifiers(), run.config()
    print(name)
`;

const numbered = <T>(count: number, make: (index: number) => T): T[] =>
  Array.from({ length: count }, (_, index) => make(index));

/** A lab of the size of osmo-gsm-tester's own, for when that is not at hand. */
function generatedLab(): Record<string, string> {
  const station = (n: number): string =>
    `- label: bts${n}\n  type: osmo-bts-trx\n  ipa_unit_id: ${n}\n  band: GSM-1800\n  ciphers: [a5_0, a5_1]\n  trx_list:\n  - arfcn: ${850 + 2 * n}`;
  const modem = (n: number): string => `- label: modem${n}\n  path: /modem_${n}\n  features: [sms, voice]`;
  const slots = numbered(8, () => '      - phys_chan_config: TCH/F').join('\n');
  const inventory = [
    'ip_address:',
    ...numbered(9, (n) => `- addr: 127.0.42.${n + 2}`),
    'bts:',
    ...numbered(12, station),
  ];
  return Object.fromEntries([
    ['resources.conf', [...inventory, 'modem:', ...numbered(12, modem)].join('\n')],
    ...numbered(10, (n) => [
      `suites/s${n}/suite.conf`,
      'resources: {ip_address: [{times: 6}], bts: [{}], modem: [{times: 2, features: [sms]}]}',
    ]),
    ...numbered(12, (n) => [`scenarios/bts${n}.conf`, `resources:\n  bts:\n  - label: bts${n}`]),
    ...numbered(25, (n) => [
      `scenarios/slots${n}.conf`,
      `modifiers:\n  bts:\n  - trx_list:\n    - timeslot_list:\n${slots}`,
    ]),
    ['default-suites.conf', numbered(COMBINATIONS, (n) => `- s${n % 10}:bts${n % 12}+slots${n % 25}`).join('\n')],
  ]) as Record<string, string>;
}

function peersLab(checkout: string): Record<string, string> {
  const file = (name: string): string => join(checkout, 'sysmocom', name);
  const main = {
    state_dir: 'state',
    suites_dir: [file('suites')],
    scenarios_dir: [file('scenarios')],
    default_suites_conf_path: file('default-suites.conf'),
    defaults_conf_path: file('defaults.conf'),
    resource_conf_path: file('resources.conf.prod'),
  };
  return { 'main.conf': JSON.stringify(main) };
}

/** The whole process for planning a lab's default suites. Planning touches no device. */
const bench: Bench = async ({ peer }) => {
  const lab = createLab(peer === undefined ? generatedLab() : peersLab(peer));
  try {
    const { seconds, stdout } = timeCommand([...CELLRIG, 'plan', '--json'], 7, lab.dir);
    const name = `plan ${(JSON.parse(stdout) as unknown[]).length} combinations of ${peer ? "osmo-gsm-tester's" : 'a generated'} lab`;
    const measured = peer && timeCommand([PEER_PYTHON, '-c', PEER_PLAN, peer], 1, lab.dir).seconds;
    return [againstPeer(name, seconds, 1 / 15, measured || undefined)];
  } finally {
    await lab.dispose();
  }
};
export default bench;
