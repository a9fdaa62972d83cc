import { cpSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Logger } from '@cellrig/core';
import { loadRegistry } from '@cellrig/core/internal';
import { createLab, debianTrial } from '@cellrig/testkit';
import type { Bench } from './figure.js';
import { againstPeer, CELLRIG, peerCommand, timeCommand } from './whole-process.js';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const SUITE = 'resources: {ip_address: [{times: 6}], bts: [{}]}';

const TYPESCRIPT = `import { startGsmNetwork } from ${JSON.stringify(join(ROOT, 'suites/lib/network.ts'))};
export default async (tenv) => void (await startGsmNetwork(tenv));`;

const PYTHON = `from osmo_gsm_tester.testenv import *
hlr, stp, mgws, bts = tenv.hlr(), tenv.stp(), [tenv.mgw(), tenv.mgw()], tenv.bts()
msc = tenv.msc(hlr, mgws[0], stp)
bsc = tenv.bsc(msc, mgws[1], stp)
bsc.bts_add(bts)
for daemon in [hlr, stp, *mgws, msc, bsc, bts]:
    daemon.start()
wait(bsc.bts_is_connected, bts, timeout=60)
`;

// osmo-gsm-tester gives each program an environment of its own, which would lack the SCTP fallback.
const KEEP_PRELOAD = `import os, runpy, subprocess, sys
class Popen(subprocess.Popen):
    def __init__(self, *args, env=None, **options):
        super().__init__(*args, env=env and {'LD_PRELOAD': os.environ.get('LD_PRELOAD', ''), **env}, **options)
subprocess.Popen = Popen
del sys.argv[0]
sys.path[0] = os.path.dirname(sys.argv[0])
runpy.run_path(sys.argv[0], run_name='__main__')
`;

const RESOURCES = {
  ip_address: [2, 3, 4, 5, 6, 7].map((n) => ({ addr: `127.0.42.${n}` })),
  bts: [
    {
      label: 'cell',
      type: 'osmo-bts-virtual',
      addr: '127.0.42.10',
      ipa_unit_id: 13,
      band: 'GSM-1800',
      trx_list: [{ arfcn: 868 }],
    },
  ],
};

/** The command that runs its arguments in the demo's private network. */
async function privateNetwork(cacheDir: string): Promise<string[]> {
  const log: Logger = { err: console.error, log: () => undefined, dbg: () => undefined, child: () => log };
  const [load] = await (await loadRegistry({ searchDirs: [join(ROOT, 'node_modules')], log })).gather('demo');
  const demo = await load?.();
  if (!demo) throw new Error('the virtual lab is not built');
  return demo.default.network({ cacheDir, log });
}

/** The whole process: seven daemons with packet capture, until the BTS is connected, and their stop. */
const bench: Bench = async ({ peer }) => {
  const lab = createLab({
    'resources.conf': JSON.stringify(RESOURCES),
    'peer.conf': JSON.stringify({ state_dir: 'state', defaults_conf_path: join(peer ?? '', 'sysmocom/defaults.conf') }),
    'suites/ts/suite.conf': SUITE,
    'suites/ts/up.ts': TYPESCRIPT,
    'suites/py/suite.conf': SUITE,
    'suites/py/up.py': PYTHON,
  });
  try {
    const [enter, trial] = await Promise.all([privateNetwork(lab.path('cache')), debianTrial()]);
    const time = (command: string[], conf: string, suite: string, runs: number): number => {
      // Each tool unpacks the archives its own way, so each gets a copy.
      for (const file of readdirSync(trial).filter((name) => /\.(tgz|md5|txt)$/.test(name))) {
        cpSync(join(trial, file), lab.path(`trial-${conf}`, file));
      }
      return timeCommand([...enter, ...command, '-c', conf, `trial-${conf}`, '-s', suite], runs, lab.dir).seconds;
    };
    const theirs = peer === undefined ? undefined : time(peerCommand(peer, ['-c', KEEP_PRELOAD]), 'peer.conf', 'py', 3);
    const name = 'seven daemons up and down, the same Python file for both';
    return [
      againstPeer(name, time([...CELLRIG, 'run'], 'main.conf', 'py', 5), 1 / 6, theirs),
      { name: 'the same from a TypeScript test', value: time([...CELLRIG, 'run'], 'main.conf', 'ts', 5), unit: 's' },
    ];
  } finally {
    await lab.dispose();
  }
};
export default bench;
