import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, readlinkSync } from 'node:fs';
import { join } from 'node:path';
import { createLab, debianTrial } from '@cellrig/testkit';
import { afterEach, describe, expect, it } from '@jest/globals';

let lab;
afterEach(() => lab.dispose());

const WHERE = `
import { readlinkSync } from 'node:fs';
export default async (tenv) => {
  const { addr } = await tenv.ipAddress();
  await tenv.test().setKpis({ addr, net: readlinkSync('/proc/self/ns/net'), uid: process.getuid() });
};`;
const SUITE = { 'suites/mine/suite.conf': 'resources: { ip_address: [{ times: 1 }] }', 'suites/mine/where.ts': WHERE };
const AS_USER = { under: ['unshare', '--user', '--map-user=1000', '--map-group=1000'] };

describe('demo', () => {
  it('runs a user’s suite on the built-in lab, as root of a private network, and leaves the trial alone', async () => {
    lab = createLab({ ...SUITE, 'nightly.conf': '- mine' });
    const run = await lab.demo(['trial', '-S', 'nightly.conf'], AS_USER);
    expect(run).toMatchObject({ status: 0, output: expect.stringMatching(/^SCTP: /) });
    const { addr, net, uid } = run.test('where').kpis;
    expect([addr, uid]).toEqual(['198.18.1.2', '0']);
    expect(net).toMatch(/^net:/);
    expect(net).not.toBe(readlinkSync('/proc/self/ns/net'));
    expect(readdirSync(lab.path('trial'))).toEqual(['checksums.md5']);
  });

  it('brings a GSM network up for an ordinary user, with its A interface in the captures', async () => {
    lab = createLab();
    const run = await lab.demo(['-s', 'bringup'], AS_USER);
    expect(run.test('bringup')).toMatchObject({ status: 'passed', message: '' });
    const pcap = join(run.dir, run.files(/osmo-stp.pcap$/)[0]);
    expect(execFileSync('tshark', ['-r', pcap], { encoding: 'utf8', stdio: 'pipe' })).toMatch(/BSSAP .* Reset Ack/);
    // That would be the snapshot length of dumpcap, which steps in when tcpdump cannot start.
    expect(readFileSync(pcap).readUInt32LE(16)).not.toBe(262144);
  });

  it('runs the lab that -c names, and passes a failure on', async () => {
    lab = createLab({
      ...SUITE,
      'resources.conf': 'ip_address: [{ addr: 127.0.0.77 }]',
      'suites/mine/wrong.ts': 'export default () => { throw new Error("on purpose"); }',
    });
    const run = await lab.demo(['trial', '-s', 'mine']);
    expect(run.status).toBe(1);
    expect(run.test('where').kpis.addr).toBe('127.0.0.77');
    expect(run.test('wrong')).toMatchObject({ status: 'failed', message: expect.stringContaining('on purpose') });
  });

  it.each([
    ['SIGINT', 1],
    ['SIGTERM', 1],
    ['SIGKILL', null],
  ])('leaves nothing behind after %s, and still reports', async (signal, status) => {
    lab = createLab({
      'suites/mine/suite.conf': 'resources: { ip_address: [{ times: 1 }] }',
      'suites/mine/hang.ts': `
        import { execSync } from 'node:child_process';
        export default async (tenv) => {
          await (await tenv.hlr()).start();
          execSync('ip netns add left-by-demo');
          await tenv.log('all is up');
          await tenv.sleep(600);
        }`,
    });
    const running = lab.start('demo', ['-s', 'mine']);
    await running.waitForOutput(/all is up/);
    expect(await lab.leftovers(0)).toContainEqual(expect.stringContaining('osmo-hlr'));
    running.kill(signal);
    const run = await running.result;
    expect(run.status).toBe(status);
    expect(run.test('hang')).toMatchObject({ status: 'failed', type: 'interrupted' });
    expect(await lab.leftovers()).toEqual([]);
    expect(existsSync('/run/netns/left-by-demo')).toBe(false);
  });

  it('lets a debugger outside reach a test', async () => {
    lab = createLab(SUITE);
    // An outer network, since the machine's own port 9229 may be in use.
    const under = ['unshare', '-rn', 'sh', '-c', 'PATH=$PATH:/usr/sbin; ip link set lo up; exec "$@"', 'sh'];
    const running = lab.start('demo', ['trial', '-s', 'mine', '--debug'], { under });
    await running.waitForOutput(/9229/);
    const outside = ['--target', `${running.pid}`, '--user', '--preserve-credentials', '--net'];
    const ask = 'fetch("http://127.0.0.1:9229/json").then((reply) => reply.text()).then(console.log)';
    const targets = execFileSync('nsenter', [...outside, process.execPath, '-e', ask], { encoding: 'utf8' });
    expect(JSON.parse(targets)).toMatchObject([
      { webSocketDebuggerUrl: expect.stringContaining('ws://127.0.0.1:9229/') },
    ]);
    running.kill('SIGINT');
    await running.result;
    expect(await lab.leftovers()).toEqual([]);
  });

  it('refuses a faulty call with status 2 and the cure', async () => {
    lab = createLab({ 'bin/unshare': '#!/bin/sh\necho Operation not permitted >&2; exit 1' });
    const calls = [
      [['trial', '-s', 'bringup'], /bringup needs: a trial with osmo-hlr, osmo-stp/],
      [['nowhere'], /the trial .*nowhere is not a directory/],
      [['--suites-dir', 'nowhere'], /--suites-dir .*nowhere is not a directory/],
      [['-c', 'main.conf', '--suites-dir', 'suites'], /With -c, set suites_dir in main.conf/],
      [['trial'], /Set CELLRIG_CACHE_DIR/, { CELLRIG_CACHE_DIR: lab.path('main.conf/cache') }],
      [['trial'], /not permitted\n.*Run as root/, { PATH: `${lab.path('bin')}:${process.env.PATH}` }],
    ];
    for (const [args, message, env] of calls) {
      const outcome = await lab.cellrig(['demo', ...args], { env });
      expect(outcome).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
    }
  });
});

describe('trial', () => {
  it('packs prefixes under their own names or given ones', async () => {
    lab = createLab({ 'build/osmo-bsc/bin/osmo-bsc': '#!/bin/sh', 'a=b/bin/osmo-bts': '#!/bin/sh' });
    const { status } = await lab.cellrig(['trial', 'pack', 'new', 'build/osmo-bsc/', 'arm/osmo-bts=a=b']);
    expect(status).toBe(0);
    expect(readFileSync(lab.path('new/checksums.md5'), 'utf8')).toMatch(
      /^\w+ {2}osmo-bsc.tgz\n\w+ {2}arm\/osmo-bts.tgz\n$/,
    );
  });

  it('names the archives that Debian can fill, and keeps them in the cache', async () => {
    lab = createLab();
    expect(await lab.cellrig(['trial', 'from-debian', 'new', 'osmo-bcs'])).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/takes "osmo-bcs" from Debian. They take: .*osmo-bsc/),
    });
    expect(readdirSync(await debianTrial())).toEqual(expect.arrayContaining(['osmo-bsc.tgz', 'osmo-hlr.tgz']));
  });
});
