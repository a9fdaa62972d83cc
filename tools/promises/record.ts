// usage: npx jiti tools/promises/record.ts BUILT_CHECKOUT NAME
//
// Has a release write what users store, into fixtures/NAME: a state_dir, etcd keys, a run directory, and what it printed
// about them. stored.test.ts opens every such directory.
import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { startEtcd } from '../stress/etcd-server.js';
import { dumpKeys, etcdMainConf } from './etcd-keys.js';
import { FIXTURES } from './releases.js';

const [checkout, name] = process.argv.slice(2);
if (checkout === undefined || name === undefined) throw new Error('usage: record.ts BUILT_CHECKOUT NAME');
const target = join(FIXTURES, name);
const lab = mkdtempSync('/tmp/lab-');

// A hold lasts a year at most, so the release makes it by a clock that is a century ahead.
const FAST_CLOCK = '--import=data:text/javascript,const{now}=Date;Date.now=()=>now()+100*365*864e5';

function cellrig(expected: number, ...args: string[]): string {
  // A host name of its own, so that the fixtures do not depend on who recorded them.
  const named = ['--map-root-user', '--uts', 'sh', '-c', 'hostname main-unit && exec "$@"', 'sh'];
  const clock = args[0] === 'reserve' ? [FAST_CLOCK] : [];
  const command = [process.execPath, ...clock, resolve(checkout ?? '', 'packages/cli/bin/cellrig.js'), ...args];
  const { status, stdout, stderr } = spawnSync('unshare', [...named, ...command], { cwd: lab, encoding: 'utf8' });
  if (status !== expected)
    throw new Error(`cellrig ${args.join(' ')} ended with ${String(status)}:\n${stdout}${stderr}`);
  return stdout;
}

function fill(store: string, mainConf: string): void {
  writeFileSync(join(lab, 'main.conf'), mainConf);
  cellrig(0, 'reserve', 'held', '--for', '2h', '--note', 'new antenna: "7 dB"');
  cellrig(1, 'run', '-s', 'mixed', '--out', store);
  writeFileSync(join(target, `status-${store}.json`), cellrig(0, 'status', '--json'));
}

const etcd = await startEtcd();
try {
  mkdirSync(target);
  cpSync(join(FIXTURES, 'lab'), lab, { recursive: true });
  mkdirSync(join(lab, 'trial'));
  writeFileSync(join(lab, 'trial', 'checksums.md5'), '');
  fill('file', 'state_dir: state\n');
  cpSync(join(lab, 'state'), join(target, 'state'), { recursive: true });
  cpSync(join(lab, 'file'), join(target, 'out'), { recursive: true, verbatimSymlinks: true });
  fill('etcd', etcdMainConf(etcd.url));
  writeFileSync(join(target, 'etcd.json'), `${JSON.stringify(await dumpKeys(etcd.url), null, 2)}\n`);
} finally {
  await etcd.stop();
  rmSync(lab, { recursive: true });
}
