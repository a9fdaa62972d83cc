// The real Open5GS and UERANSIM of PATH, packed into a trial and sent to machines with the real sshd.
import { readdirSync, realpathSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { expect, it } from '@jest/globals';
import { createLab } from '@cellrig/testkit';
import { PrivateNetwork } from '@cellrig/testkit/stand-ins';
import { dirOf } from '../fixtures/path.js';
import { preloadLibrary } from '../network/preload.js';
import { kernelHasSctp } from '../network/sctp.js';
import { stock } from '../shipped.js';
import { MISSING } from './fixtures/suites.js';

const SIM = { imsi: '001010000000001', ki: '1a'.repeat(16), opc: '2b'.repeat(16), features: ['5g_sa'] };

async function runOverSsh(lab, network) {
  expect(await lab.cellrig(['trial', 'from-path', 'trial', 'open5gs', 'ueransim'])).toMatchObject({ status: 0 });
  const sctp = (await kernelHasSctp()) ? '' : await preloadLibrary('sctp-fallback', lab.path('cache'));
  const mongodBin = dirname(realpathSync(join(dirOf('mongod'), 'mongod')));
  const boot = () =>
    network.sshMachine({
      user: 'jenkins',
      share: [dirname(mongodBin), ...(sctp ? [dirname(sctp)] : [])],
      sshdConfig: `SetEnv PATH=/usr/bin:/bin:${mongodBin} LD_PRELOAD=${sctp}`,
    });
  const [core, ran] = [await boot(), await boot()];
  lab.write({
    'main.conf': JSON.stringify({ state_dir: 'state', suites_dir: stock('suites'), scenarios_dir: stock('scenarios') }),
    'resources.conf': JSON.stringify({
      run_node: [core.node],
      gnb: [{ type: 'ueransim', run_node: ran.node }],
      modem: [{ type: 'ueransim', ...SIM }],
    }),
  });
  // nr-ue needs root, which only the main unit has. The names of its namespaces stay in this /run.
  const privateRun = ['unshare', '--mount', 'sh', '-c', 'mount -t tmpfs run /run && exec "$@"', 'sh'];
  const under = [...network.mainUnit.enter, ...privateRun];
  const run = await lab.run(['-s', '5g:cfg-iperf3-time@2'], { under, env: network.env });
  return { run, core, ran };
}

(MISSING.length === 0 ? it : it.skip)(
  'the suite 5g passes with the core on one machine, the gNB on another and the UE on the main unit',
  async () => {
    const [lab, network] = [createLab(), await PrivateNetwork.create()];
    try {
      const { run, core, ran } = await runOverSsh(lab, network);
      expect(run.tests.map(({ message }) => message)).toEqual(['', '', '', '', '']);
      expect(run.read('log')).toContain(`open5gs-amfd_${core.addr}: started on jenkins@${core.addr}`);
      expect(run.files().filter((file) => run.read(file).includes(SIM.ki))).toEqual([]);
      expect([...core.processes(), ...ran.processes()]).toEqual([]);
      expect(readdirSync(core.path('/home/jenkins/.cache/cellrig'))).toEqual(['open5gs']);
      // The lab's name there is the mount point of the SCTP fallback.
      expect(readdirSync(ran.path('/tmp')).filter((name) => name !== basename(lab.dir))).toEqual([]);
    } finally {
      await network.close();
      await lab.dispose();
    }
  },
  10 * 60_000,
);
