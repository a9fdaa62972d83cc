import { spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterEach, beforeEach, expect, it } from '@jest/globals';

// apt, sudo, npm and cellrig are stand-ins that record their calls, so these tests change nothing on the machine.
const STAND_INS = {
  'dpkg-query': 'shift 3; for p; do grep -qxe "$p" $ROOT/missing || echo "installed $p"; done',
  'apt-get': 'echo "apt-get $*" >> $ROOT/calls; case "$*" in *update) exit 100;; esac; : > $ROOT/missing',
  'apt-cache': 'grep -qsxe "$2" $ROOT/unknown || echo "  Candidate: 1.0"',
  sudo: '[ -e $ROOT/may-sudo ] && printf "sudo " >> $ROOT/calls && exec "$@"',
  npm: `echo "npm $*" >> $ROOT/calls
    case "$*" in
      ci*) rm -rf node_modules; mkdir -p node_modules/.bin; cp cellrig.js node_modules/.bin/cellrig;;
      *build) [ ! -e broken ] && mkdir -p packages/a/dist;;
      *jest*) exit 1;;
    esac`,
};

let root;
function write(path, text) {
  fs.mkdirSync(dirname(join(root, path)), { recursive: true });
  fs.writeFileSync(join(root, path), text, { mode: 0o755 });
}

beforeEach(() => {
  root = fs.mkdtempSync(join(tmpdir(), 'setup-'));
  fs.cpSync(fileURLToPath(new URL('.', import.meta.url)), join(root, 'tools/setup'), { recursive: true });
  for (const [name, script] of Object.entries(STAND_INS)) write(`bin/${name}`, `#!/bin/sh\n${script}\n`);
  write('tools/package.json', '{ "type": "module" }');
  write(
    'cellrig.js',
    "require('fs').appendFileSync(process.env.ROOT + '/calls', `cellrig ${process.argv.slice(2)}\\n`)",
  );
  for (const empty of ['package-lock.json', 'packages/a/package.json', 'plugins/README', 'missing']) write(empty, '');
});
afterEach(() => fs.rmSync(root, { recursive: true }));

function setup(args, uid = 0) {
  write('calls', '');
  const as = ['--user', `--map-user=${uid}`, `--map-group=${uid}`];
  const { status, stderr } = spawnSync(
    'unshare',
    [...as, process.execPath, join(root, 'tools/setup/index.js'), ...args],
    {
      env: { ROOT: root, PATH: `${root}/bin:${process.env.PATH}` },
      encoding: 'utf8',
    },
  );
  return { status, stderr, calls: fs.readFileSync(join(root, 'calls'), 'utf8').split('\n').slice(0, -1) };
}

it('does every step once, and again only what a change calls for', () => {
  write('missing', 'iproute2\netcd-server\n');
  expect(setup(['demo', '-s', 'a b'])).toMatchObject({
    status: 0,
    calls: [
      'apt-get -q update',
      expect.stringMatching(/^apt-get .*DPkg::Path=\S+\/no-services:.* install .*--no-remove iproute2$/),
      expect.stringMatching(/^npm ci/),
      'npm run build',
      'cellrig demo,-s,a b',
    ],
  });
  expect(setup(['demo']).calls).toEqual(['cellrig demo,-s,sms']);

  write('suites/new/suite.conf', '');
  expect(setup(['prepare']).calls).toEqual(['npm run build', 'cellrig trial,cached']);
  fs.rmSync(join(root, 'packages/a/dist'), { recursive: true });
  expect(setup(['demo']).calls).toEqual(['npm run build', 'cellrig demo,-s,sms']);
  write('package-lock.json', '{}');
  expect(setup(['demo']).calls).toEqual([expect.stringMatching(/^npm ci/), 'npm run build', 'cellrig demo,-s,sms']);
  expect(setup(['test', '-i'])).toMatchObject({
    status: 1,
    calls: ['cellrig trial,cached', 'npm run --silent jest -- -i'],
  });
});

it('builds without Debian packages when that is all that is asked', () => {
  write('missing', 'iproute2\n');
  expect(setup(['build'])).toMatchObject({ status: 0, calls: [expect.stringMatching(/^npm ci/), 'npm run build'] });
});

it('leaves a package out where a conflicting one does its job', () => {
  write('missing', 'busybox\n');
  expect(setup(['demo']).calls[0]).toMatch(/^npm ci/);
  write('missing', 'busybox\nbusybox-static\n');
  expect(setup(['demo']).calls[1]).toMatch(/ install .* busybox$/);
});

it('asks for the package that stands for one that the system does not have', () => {
  write('missing', 'dbus-daemon\ndbus\n');
  expect(setup(['demo']).calls[1]).toMatch(/ install .* dbus-daemon$/);
  write('missing', 'dbus-daemon\ndbus\n');
  write('unknown', 'dbus-daemon\n');
  expect(setup(['demo'], 1000).stderr).toContain('--no-install-recommends dbus\n');
  expect(setup(['demo']).calls[1]).toMatch(/ install .* dbus$/);
});

it('names the remedy where AppArmor restricts user namespaces', () => {
  // The setting is a file on a tmpfs, and the refusal is that of a stand-in for unshare.
  const script = `mount -t tmpfs none /proc/sys/kernel
    echo $1 > /proc/sys/kernel/apparmor_restrict_unprivileged_userns
    PATH=$ROOT/bin:$PATH exec "$0" $ROOT/tools/setup/index.js demo`;
  const withSetting = (value) =>
    spawnSync('unshare', ['--map-root-user', '--mount', 'sh', '-ec', script, process.execPath, value], {
      env: { ROOT: root, PATH: process.env.PATH },
      encoding: 'utf8',
    });
  write('bin/unshare', '#!/bin/sh\nexit 1\n');
  expect(withSetting('1')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('sudo sysctl -w kernel.apparmor_restrict_unprivileged_userns=0'),
  });
  expect(withSetting('0').status).toBe(0);
  write('bin/unshare', '#!/bin/sh\n');
  expect(withSetting('1').status).toBe(0);
});

it('does not take a failed build for done', () => {
  write('broken', '');
  write('packages/a/dist/old.js', '');
  expect(setup(['demo'])).toMatchObject({ status: 2, stderr: expect.stringContaining('"npm run build" failed') });
  expect(setup(['demo']).calls).toEqual(['npm run build']);
});

it('uses sudo as an ordinary user, and without it says what to ask for', () => {
  write('missing', 'tshark\netcd-server\n');
  expect(setup(['test'], 1000)).toEqual({
    status: 2,
    calls: [],
    stderr: expect.stringContaining('apt-get install --no-install-recommends tshark etcd-server\n'),
  });
  write('may-sudo', '');
  expect(setup(['prepare'], 1000).calls[1]).toMatch(/^sudo apt-get .* tshark etcd-server$/);
});
