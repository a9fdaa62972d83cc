// Nothing stands in here but the phone: ping → handset → osmo-bts → osmo-pcu → osmo-sgsn → osmo-ggsn.
import { execFileSync } from 'node:child_process';
import { accessSync, constants } from 'node:fs';
import { join } from 'node:path';
import { createLab } from '@cellrig/testkit';
import { afterAll, beforeAll, describe, expect, it } from '@jest/globals';
import { FAILING, PASSING } from './fixtures/packet-suites.js';

function mayOpenTun() {
  try {
    accessSync('/dev/net/tun', constants.R_OK | constants.W_OK);
    return true;
  } catch {
    return false;
  }
}

const BRIEF = 'cfg-iperf3-time@2';
const [DIRECT, BY_PPP] = [`gprs:trx+${BRIEF}`, `gprs:ofono+${BRIEF}`];
const GOOD = [DIRECT, BY_PPP, 'busy_callee:trx+mod-bts0-dynts-osmo', 'contexts', 'standby', 'codings:trx', 'moving'];
const BAD = [
  ['wrong_ki:auth@comp128v1', 'rejected', /cannot attach for GPRS: the SGSN rejected the authentication. Is the SIM's Ki/],
  ['wrong_ki:auth@milenage', 'rejected', /cannot attach for GPRS: .* cause #20, MAC failure. Is the SIM's Ki/],
  ['no_route', 'device', /osmo-ggsn's host has no route to 100\.[\d.]+ through ggsn\S+, the device of the APN inet46/],
];

(mayOpenTun() ? describe : describe.skip)('packet data, with /dev/net/tun', () => {
  const lab = createLab({ ...PASSING, ...FAILING });
  let run;
  beforeAll(async () => {
    run = await lab.demo(['-j', '7', ...[...GOOD, ...BAD.map(([name]) => name)].flatMap((name) => ['-s', name])]);
  }, 600_000);
  afterAll(() => lab.dispose());

  const resultsOf = (name) => run.tests.filter(({ combination }) => combination === name);
  const logOf = (suite) => run.read(new RegExp(`^${suite}[^/]*/[^/]*/log$`));

  it.each(GOOD)('passes %s', (combination) => {
    expect(resultsOf(combination).length > 0 || run.output).toBe(true);
    expect(resultsOf(combination).filter(({ status }) => status !== 'passed')).toEqual([]);
  });

  it.each(BAD)('fails %s with the cause', (combination, type, message) => {
    expect(resultsOf(combination)).toMatchObject([{ status: 'failed', type, message: expect.stringMatching(message) }]);
  });

  it('takes the ways that those suites are about', () => {
    expect(logOf('standby')).toContain('answers a page for packet data');
    expect(logOf('busy_callee')).toMatch(/downlink flow \d+ on timeslots \d,\d,\d/);
    expect(logOf('codings')).toMatch(/in CS-1[^]*in CS-2[^]*in CS-3[^]*in CS-4/);
    expect(run.read(/^codings.*osmo-pcu[^/]*\/stderr$/)).toContain('hopping=yes');
    expect(run.read(/^gprs:ofono.*ping.ts\/log$/)).toMatch(/AT < ATD\*99.*PPP: the terminal has the address 100\./s);
    expect(logOf('contexts')).not.toContain('secret-word');
  });

  it('reports the channel beside the rate', () => {
    const { kpis } = run.test('iperf3', DIRECT);
    const [key] = Object.keys(kpis).filter((name) => /^gprs_phone-\d+\.dl\.timeslots$/.test(name));
    expect([kpis[key], Number(kpis['iperf3_2.dl.bytes']) > 0]).toEqual(['2', true]);
  });

  it.each([
    ['osmo-bts-virtual', ['PACKET_RESOURCE_REQUEST', 'PACKET_DOWNLINK_ACK_NACK', 'UL DATA', 'DL DATA']],
    ['osmo-sgsn', ['Attach Request', 'Activate PDP Context Accept', 'Echo (ping) reply', 'Detach Request']],
  ])('leaves a capture of %s in which tshark finds the messages, and none that is malformed', (program, names) => {
    const [pcap] = run.files(new RegExp(`^contexts/.*/${program}\\.pcap$`));
    const args = ['-n', '-d', 'udp.port==23000,gprs-ns', '-T', 'fields', '-e', '_ws.malformed', '-e', '_ws.col.Info'];
    const rows = String(execFileSync('tshark', ['-r', join(run.dir, pcap), ...args], { stdio: 'pipe', maxBuffer: 2 ** 26 }));
    expect(rows.match(/^[^\t\n].*/gm)).toBeNull();
    expect(names.filter((name) => !rows.includes(name))).toEqual([]);
  });

  it('shows the PCU, the SGSN and the GGSN in the ladder', () => {
    const rungs = [...run.read('report.html').matchAll(/title="(\w+ to \w+: [^"]*)"/g)].map(([, title]) => title);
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
