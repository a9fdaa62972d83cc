// Debian's real daemons, in a private network. CELLRIG_OSMOCOM_TRIAL names a trial of other builds to use instead.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { createLab } from '@cellrig/testkit';
import { afterAll, beforeAll, describe, expect, it } from '@jest/globals';

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const trial = process.env.CELLRIG_OSMOCOM_TRIAL ? [process.env.CELLRIG_OSMOCOM_TRIAL] : [];
const KI = '00112233445566778899aabbccddeeff';
const OPC = 'ffeeddccbbaa99887766554433221100';

describe('the bringup suite', () => {
  const lab = createLab();
  let run;
  beforeAll(async () => {
    run = await lab.demo([...trial, '-s', 'bringup', '-s', 'bringup:wrong-unit-id']);
  }, 300_000);
  afterAll(() => lab.dispose());

  const decoded = (program) => {
    const [pcap] = run.files(new RegExp(`^bringup/.*/${program}\\.pcap$`));
    return execFileSync('tshark', ['-n', '-r', join(run.dir, pcap)], { encoding: 'utf8', stdio: 'pipe' });
  };

  it('passes, and leaves the config, the log and the traffic of each of seven daemons', () => {
    expect(run.test('bringup', 'bringup')).toMatchObject({ status: 'passed', message: '' });
    for (const file of [String.raw`[^/]+\.cfg`, 'stderr', String.raw`pcap/.+\.pcap`])
      expect(run.files(new RegExp(`^bringup/bringup.ts/osmo-[^/]+_[0-9.]+/${file}$`))).toHaveLength(7);
  });

  it('records what tshark decodes', () => {
    const bsc = decoded('osmo-bsc');
    expect(bsc).toContain('Reset Acknowledge');
    expect(bsc).toMatch(/OML .*Opstart/);
  });

  it('fails with the wrong unit id, and says why', () => {
    expect(run.test('bringup', 'bringup:wrong-unit-id')).toMatchObject({
      type: 'rejected',
      message: expect.stringContaining('the station calls with unit id 4711/0, and the BSC has unit id 1/0 for it'),
    });
  });
});

describe('the daemons', () => {
  const lab = createLab({
    'main.conf': `state_dir: state\nsuites_dir: [${JSON.stringify(here('fixtures/suites'))}]\n`,
    'resources.conf': `
ip_address: [${[2, 3, 4, 5, 6, 7].map((host) => `{ addr: 127.0.9.${host} }`).join(', ')}]
bts:
- { type: osmo-bts-virtual, addr: 127.0.9.20, ipa_unit_id: 13, band: GSM-900, trx_list: [{ arfcn: 60 }] }
modem:
- { type: virtual, label: phone, imsi: '001001000000001', auth_algo: comp128v1, ki: '${KI}', opc: ${OPC} }
`,
    'defaults.conf': `
bsc:
  net: { mcc: 1, mnc: '001', short_name: unused, long_name: unused, encryption: a5_1, codec_list: [fr1] }
msc:
  net: { mcc: 1, mnc: '001', short_name: lab, long_name: the-lab, encryption: a5_1, authentication: required }
bsc_bts:
  base_station_id_code: 42
  max_trx: 1
  trx_list:
  - { nominal_power: 20, max_power_red: 4, timeslot_list: [{}, {}, { phys_chan_config: TCH/H }] }
osmo_bts_virtual:
  max_trx: 2
`,
    'scenarios/varied.conf': `
config:
  bsc: { net: { codec_list: [hr3, fr1] } }
modifiers:
  bts:
  - { num_trx: 2, channel_allocator: descending, emergency_calls_allowed: true }
`,
  });
  let run;
  beforeAll(async () => {
    run = await lab.demo([...trial, '-s', 'daemons:varied']);
  }, 300_000);
  afterAll(() => lab.dispose());

  it.each(['settings', 'subscribers', 'one_by_one', 'late_clients'])('pass %s', (name) => {
    expect(run.test(name)).toMatchObject({ status: 'passed', message: '' });
  });

  it('fail the test when one is killed, by its name and not by the connection that broke', () => {
    expect(run.test('killed')).toMatchObject({
      type: 'process-died',
      message: expect.stringMatching(/^osmo-msc.*KILL/),
    });
  });

  it('show the line of an edited config that one does not understand', () => {
    expect(run.test('bad_edit').message).toContain('rtp frobnicate');
  });

  it("leave no SIM's key in the run directory, and no process", async () => {
    const secret = new RegExp(`${KI}|${OPC}`, 'i');
    expect(run.files().filter((file) => secret.test(run.read(file)))).toEqual([]);
    expect(await lab.leftovers()).toEqual([]);
  });
});
