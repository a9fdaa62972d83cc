// The LTE drivers and suites on the real srsRAN 4G, Open5GS and mongod of PATH.
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterEach, describe, expect, it } from '@jest/globals';
import { createLab } from '@cellrig/testkit';
import { PrivateNetwork } from '@cellrig/testkit/stand-ins';
import { onPath } from '../fixtures/path.js';
import { preloadLibrary } from '../network/preload.js';
import { kernelHasSctp } from '../network/sctp.js';
import { stock } from '../shipped.js';

/** The first start of each program plans its FFTs. */
const TIMEOUT_MS = 20 * 60_000;
const ZMQ = 'srsenb-rftype@zmq+srsue-rftype@zmq';
const SUITE_CONF = 'resources: { run_node: [{ times: 1 }], enb: [{ times: 1 }], modem: [{ features: [4g] }] }';

/** A test that has `epc`, `enb` and `ue`, and `attach()` to start them all. */
const test = (body: string) => `import assert from 'node:assert/strict';
export default async function (tenv) {
  const [epc, enb, ue] = [await tenv.epc(), await tenv.enb(), await tenv.modem()];
  const start = async () => {
    await epc.subscriberAdd(ue);
    await epc.start();
    enb.ueAdd(ue);
    await enb.start(epc);
    await tenv.wait('S1 is up', () => epc.enbIsConnected(enb));
  };
  const attach = async () => {
    await start();
    await ue.connect(enb);
    await tenv.wait('the UE is attached', () => ue.isRegistered(['001', '01']));
  };
  ${body}
}`;

const failures = (run) =>
  run.tests.filter(({ status }) => status !== 'passed').map(({ name, message }) => `${name}: ${message}`);

let lab;
afterEach(() => lab.dispose());

const real = (name, body) => it(name, body, TIMEOUT_MS);
const describeWith = (...programs) => (onPath(...programs) ? describe : describe.skip);

describeWith(
  'srsenb',
  'srsue',
  'srsepc',
)('on the real srsRAN, from PATH', () => {
  real('the 4g suite passes at 6 PRB', async () => {
    lab = createLab();
    const run = await lab.demo(['-s', `4g:${ZMQ}+mod-enb-nprb@6`]);
    expect(failures(run)).toEqual([]);
    expect(run.tests).toHaveLength(4);
    expect(await lab.leftovers()).toEqual([]);
  });

  real('the UE wakes from idle, and is handed over', async () => {
    lab = createLab();
    const run = await lab.demo(['-s', '4g_idle:mod-enb-nprb@6', '-s', '4g_handover:mod-enb-nprb@6']);
    expect(failures(run)).toEqual([]);
    expect(run.test('wake_up').kpis['srsue_ue-1.paging_received']).not.toBe('0');
    expect(run.test('between_cells').kpis['srsue_ue-1.handover_success']).toBe('2');
  });

  real('two UEs share a cell, and one is switched off and on', async () => {
    lab = createLab();
    const run = await lab.demo(['-s', '4g_two_ues:mod-enb-nprb@6']);
    expect(failures(run)).toEqual([]);
    expect(run.tests).toHaveLength(2);
    expect(run.test('off_and_on').kpis).toMatchObject({ 'srsue_ue-1.attaches': '1', 'srsue_ue-2_2.attaches': '1' });
    expect(await lab.leftovers()).toEqual([]);
  });

  real('the 4g suite passes at 25 PRB with the eNodeB on another machine, over SSH', async () => {
    const network = await PrivateNetwork.create();
    try {
      const cacheDir = process.env.XDG_CACHE_HOME ?? join(homedir(), '.cache');
      const sctp = (await kernelHasSctp()) ? '' : await preloadLibrary('sctp-fallback', join(cacheDir, 'cellrig'));
      const machine = await network.sshMachine({
        user: 'jenkins',
        share: sctp ? [dirname(sctp)] : [],
        sshdConfig: `SetEnv PATH=/usr/bin:/bin LD_PRELOAD=${sctp}`,
      });
      const sim = { imsi: '901700000000001', ki: '12'.repeat(16), auth_algo: 'xor', features: ['4g'] };
      lab = createLab({
        'main.conf': JSON.stringify({
          state_dir: 'state',
          suites_dir: stock('suites'),
          scenarios_dir: stock('scenarios'),
        }),
        'resources.conf': JSON.stringify({
          run_node: [{ run_addr: network.addresses[0] }],
          enb: [{ label: 'far', type: 'srsenb', rf_dev_type: 'zmq', run_node: machine.node }],
          modem: [{ type: 'srsue', rf_dev_type: 'zmq', ...sim }],
        }),
      });
      expect(await lab.cellrig(['trial', 'from-path', 'trial', 'srslte'])).toMatchObject({ status: 0 });
      const privateRun = ['unshare', '--mount', 'sh', '-c', 'mount -t tmpfs run /run && exec "$@"', 'sh'];
      const run = await lab.run(['trial', '-s', `4g:${ZMQ}+mod-enb-nprb@25+cfg-iperf3-time@5+cfg-srs-enable-pcap`], {
        under: [...network.mainUnit.enter, ...privateRun],
        env: { ...network.env, LD_PRELOAD: sctp, XDG_CACHE_HOME: cacheDir },
      });
      expect(failures(run)).toEqual([]);
      expect(run.tests).toHaveLength(4);
      expect(run.read('log')).toContain(`srsenb_far: started on jenkins@${machine.addr}`);
      expect(Number(run.test('iperf3_dl').kpis['srsenb_far.dl_brate.max'])).toBeGreaterThan(0);
      expect(run.files(/ping\.ts\/.*\.pcap$/).map((path) => path.split('/').at(-1))).toEqual([
        ...['s1ap.pcap', 'srsenb_mac.pcap', 'srsenb_s1ap.pcap', 'srsepc.pcap', 'srsue_mac.pcap', 'srsue_nas.pcap'],
      ]);
      expect(run.files().filter((file) => run.read(file).includes(sim.ki))).toEqual([]);
      expect(machine.processes()).toEqual([]);
    } finally {
      await network.close();
    }
  });

  real('a wrong Ki, an eNodeB that dies and one of another network each fail their test with the cause', async () => {
    lab = createLab({
      'suites/faults/suite.conf': SUITE_CONF,
      'suites/faults/wrong_ki.js': test(`ue.setKi('ff'.repeat(16)); await attach();`),
      'suites/faults/enb_dies.js': test(`await attach(); enb.kill('SIGKILL'); await tenv.sleep(300);`),
      'suites/foreign/suite.conf': `${SUITE_CONF}\nconfig: { epc: { tac: 8 } }`,
      'suites/foreign/wrong_tac.js': test('await start();'),
    });
    const run = await lab.demo(['-s', 'faults:mod-enb-nprb@6', '-s', 'foreign:mod-enb-nprb@6']);
    const failure = (type, text) => ({ status: 'failed', type, message: expect.stringContaining(text) });
    expect(run.test('wrong_ki')).toMatchObject(failure('rejected', 'ue-1 cannot attach: authentication failed'));
    expect(run.test('enb_dies')).toMatchObject(failure('process-died', 'srsenb_enb-1 was killed by SIGKILL'));
    expect(run.test('wrong_tac')).toMatchObject(failure('rejected', 'refused eNodeB 0x19b: No matching TAC'));
    expect(await lab.leftovers()).toEqual([]);
  });

  real('scripts run around the eNodeB, which works in remote_dir, and the UE returns from airplane mode', async () => {
    lab = createLab({
      'suites/knobs/airplane.js': test(`await attach();
      await tenv.wait('a second attach', () => ue.getCounter('attaches') > 1);
      await ue.runNetnsWait('ping', ['ping', '-c', '1', '-w', '60', epc.tunAddr()]);`),
    });
    const script = (step) => [`${lab.path('note.sh')} args=${step}`];
    const enb = { prerun_scripts: script('before'), postrun_scripts: script('after'), remote_dir: lab.path('a b') };
    lab.write({
      'note.sh': '#!/bin/sh\necho "$1"\n',
      'suites/knobs/suite.conf': `${SUITE_CONF}\nmodifiers: ${JSON.stringify({ enb: [enb] })}`,
    });
    const scenarios = 'mod-enb-nprb@6+mod-srsue-airplane_mode_sim@1000,4000+mod-enb-cipher@eea2+cfg-epc-qci@7';
    const run = await lab.demo(['-s', `knobs:${scenarios}`]);
    expect(failures(run)).toEqual([]);
    expect(
      run
        .files(/note\.sh.*\/stdout$/)
        .map((file) => run.read(file))
        .toSorted(),
    ).toEqual(['after\n', 'before\n']);
    expect(run.read(/srsenb_metrics\.csv$/)).toContain('#eof');
    expect(run.read(/srsepc.*\/stdout$/)).toContain('QCI 7');
  });

  // srsUE dumps its Ki only with xor, and only milenage has an OPc.
  for (const auth_algo of ['xor', 'milenage']) {
    real(`at debug level, no log has the Ki or OPc of a SIM with ${auth_algo}`, async () => {
      const [ki, opc] = ['0f1e2d3c4b5a69788796a5b4c3d2e1f0', 'a1b2c3d4e5f60718293a4b5c6d7e8f90'];
      const debug = { log_all_level: 'debug' };
      const settings = { config: { epc: debug }, modifiers: { modem: [{ ...debug, auth_algo, ki, opc }] } };
      lab = createLab({
        'suites/keys/suite.conf': [
          SUITE_CONF,
          ...Object.entries(settings).map(([key, value]) => `${key}: ${JSON.stringify(value)}`),
        ].join('\n'),
        'suites/keys/attach.js': test('await attach();'),
      });
      const run = await lab.demo(['-s', 'keys:mod-enb-nprb@6']);
      expect(failures(run)).toEqual([]);
      expect(run.read(/srsepc\.log$/)).toContain('User Key');
      expect(run.read(/srsue\.log$/)).toMatch(auth_algo === 'xor' ? /USIM.* K:/ : /USIM.* CK:/);
      const key = new RegExp([ki, opc].map((hex) => hex.match(/../g).join(' ?')).join('|'), 'i');
      expect(run.files().filter((file) => key.test(run.read(file)))).toEqual([]);
    });
  }

  real('two carriers aggregated carry more than one', async () => {
    lab = createLab();
    const run = await lab.demo(['-s', '4g:mod-enb-nprb@15+mod-enb-cells-2ca+mod-srsue-ncarriers@2', '-t', 'iperf3_dl']);
    expect(run.test('iperf3_dl')).toMatchObject({ status: 'passed', message: '' });
    expect(Number(run.test('iperf3_dl').kpis['srsue_ue-1.dl_brate.max'])).toBeGreaterThan(1.5 * 11_064_000);
  });
});

describeWith(
  'srsenb',
  'srsue',
  'open5gs-mmed',
  'mongod',
)('on the real srsRAN and Open5GS, from PATH', () => {
  real('the suites of one eNodeB pass', async () => {
    lab = createLab();
    const suites = ['4g', '4g_idle', '4g_handover', '4g_two_ues'];
    const run = await lab.demo(suites.flatMap((suite) => ['-s', `${suite}:mod-enb-nprb@6+cfg-epc-type@open5gs`]));
    expect(failures(run)).toEqual([]);
    // Eight tests, and the two parts that wake_up.ts reports.
    expect(run.tests).toHaveLength(10);
    expect(run.files(/srsepc/)).toEqual([]);
    expect(await lab.leftovers()).toEqual([]);
  });

  real('the core hands the UE to another eNodeB and back, and the ladder shows how', async () => {
    lab = createLab();
    const run = await lab.demo(['-s', '4g_s1_handover:mod-2enb-nprb@6']);
    expect(failures(run)).toEqual([]);
    expect(run.test('between_enbs').kpis['srsue_ue-1.handover_success']).toBe('2');
    for (const message of ['HandoverRequired', 'HandoverRequest', 'HandoverCommand', 'HandoverNotify'])
      expect(run.read('report.html')).toContain(message);
    expect(await lab.leftovers()).toEqual([]);
  });
});
