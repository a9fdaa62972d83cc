// Nothing stands in here but the phone: ping → handset → osmo-bts → osmo-pcu → osmo-sgsn → osmo-ggsn.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { createLab } from '@cellrig/testkit';
import { afterAll, beforeAll, describe, expect, it } from '@jest/globals';
import { mayOpenTun } from '../../../packages/testkit/src/lab/fixtures/tun.js';
import { FAILING, PASSING } from './fixtures/packet-suites.js';

const BRIEF = 'cfg-iperf3-time@2';
const [DIRECT, BY_PPP] = [`gprs:trx+${BRIEF}`, `gprs:ofono+${BRIEF}`];
const BUSY = 'busy_callee:trx+mod-bts0-dynts-osmo';
const IN_BURSTS = [DIRECT, BUSY, 'codings:trx'];
const IN_BLOCKS = [BY_PPP, 'contexts', 'standby', 'moving'];
const BAD = [
  [
    'wrong_ki:auth@comp128v1',
    'rejected',
    /cannot attach for GPRS: the SGSN rejected the authentication. Is the SIM's Ki/,
  ],
  ['wrong_ki:auth@milenage', 'rejected', /cannot attach for GPRS: .* cause #20, MAC failure. Is the SIM's Ki/],
  ['no_route', 'device', /osmo-ggsn's host has no route to 100\.[\d.]+ through ggsn\S+, the device of the APN inet46/],
];

(mayOpenTun ? describe : describe.skip)('packet data, with /dev/net/tun', () => {
  const lab = createLab({ ...PASSING, ...FAILING });
  const runs = new Map();
  beforeAll(async () => {
    // A process that starts many networks at once is too busy to be a station's transceiver.
    const groups = [[...IN_BLOCKS, ...BAD.map(([name]) => name)], ...IN_BURSTS.map((name) => [name])];
    await Promise.all(
      groups.map(async (names) => {
        const run = await lab.demo(['-j', '4', ...names.flatMap((name) => ['-s', name])]);
        for (const name of names) runs.set(name, run);
      }),
    );
  }, 600_000);
  afterAll(() => lab.dispose());

  const resultsOf = (name) => runs.get(name).tests.filter(({ combination }) => combination === name);
  const read = (name, file) => runs.get(name).read(new RegExp(`^${name.split(':')[0]}[^/]*/${file}$`));
  const logOf = (name) => read(name, '[^/]*/log');

  it.each([...IN_BURSTS, ...IN_BLOCKS])('passes %s', (combination) => {
    expect(resultsOf(combination).length > 0 || runs.get(combination).output).toBe(true);
    expect(resultsOf(combination).filter(({ status }) => status !== 'passed')).toEqual([]);
  });

  it.each(BAD)('fails %s with the cause', (combination, type, message) => {
    expect(resultsOf(combination)).toMatchObject([{ status: 'failed', type, message: expect.stringMatching(message) }]);
  });

  it('takes the ways that those suites are about', () => {
    expect(logOf('standby')).toContain('answers a page for packet data');
    expect(logOf(BUSY)).toMatch(/downlink flow \d+ on timeslots \d,\d,\d/);
    expect(logOf('codings:trx')).toMatch(/in CS-1[^]*in CS-2[^]*in CS-3[^]*in CS-4/);
    expect(read('codings:trx', '.*/osmo-pcu[^/]*/stderr')).toContain('hopping=yes');
    expect(read(BY_PPP, 'ping.ts/log')).toMatch(/AT < AT\+CGDATA.*PPP: the terminal has the address 100\./s);
    expect(logOf('contexts')).not.toContain('secret-word');
  });

  it('reports the channel beside the rate', () => {
    const { kpis } = runs.get(DIRECT).test('iperf3');
    const [key] = Object.keys(kpis).filter((name) => /^gprs_phone-\d+\.dl\.timeslots$/.test(name));
    expect([kpis[key], Number(kpis['iperf3_2.dl.bytes']) > 0]).toEqual(['2', true]);
  });

  it.each([
    ['osmo-bts-virtual', ['PACKET_RESOURCE_REQUEST', 'PACKET_DOWNLINK_ACK_NACK', 'UL DATA', 'DL DATA']],
    ['osmo-sgsn', ['Attach Request', 'Activate PDP Context Accept', 'Echo (ping) reply', 'Detach Request']],
  ])('leaves a capture of %s in which tshark finds the messages, and none that is malformed', (program, names) => {
    const run = runs.get('contexts');
    const [pcap] = run.files(new RegExp(`^contexts/.*/${program}\\.pcap$`));
    const args = ['-n', '-d', 'udp.port==23000,gprs-ns', '-T', 'fields', '-e', '_ws.malformed', '-e', '_ws.col.Info'];
    const rows = String(
      execFileSync('tshark', ['-r', join(run.dir, pcap), ...args], { stdio: 'pipe', maxBuffer: 2 ** 26 }),
    );
    expect(rows.match(/^[^\t\n].*/gm)).toBeNull();
    expect(names.filter((name) => !rows.includes(name))).toEqual([]);
  });

  it('shows the PCU, the SGSN and the GGSN in the ladder', () => {
    const rungs = [
      ...runs
        .get('contexts')
        .read('report.html')
        .matchAll(/title="(\w+ to \w+: [^"]*)"/g),
    ].map(([, title]) => title);
    expect(rungs).toEqual(
      expect.arrayContaining([
        'PCU to SGSN: Attach Request',
        'SGSN to HLR: SendAuthInfo Request',
        'SGSN to GGSN: Create PDP context request',
        'GGSN to SGSN: Create PDP context response',
        'SGSN to PCU: Authentication and Ciphering Rej',
      ]),
    );
  });

  it('leaves no program behind', async () => {
    expect(await lab.leftovers()).toEqual([]);
  });
});
