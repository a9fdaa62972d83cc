import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterAll, beforeAll, expect, it } from '@jest/globals';
import { cachedDebianTrial, debianTrial, gitHashes, openTrial } from '../index.js';

// The real apt and dpkg, on a small repository of our own. The demo's tests use Debian's.
const root = fs.mkdtempSync(join(tmpdir(), 'from-debian-'));
const said = [];
const log = { log: (line) => said.push(line), dbg() {} };

const REPOSITORY = String.raw`
deb() {
  mkdir -p $1/DEBIAN $1/usr/share/doc/$1
  echo "licence of $1" > $1/usr/share/doc/$1/copyright
  printf 'Package: %s\nVersion: 1:2.0+x\nArchitecture: all\nMaintainer: none\nDescription: none\n%s\n' $1 "Depends: $2" > $1/DEBIAN/control
  printf '#!/bin/sh\ntouch %s/installed\n' "$PWD" > $1/DEBIAN/postinst
  chmod -R 755 $1
  dpkg-deb -Znone --build $1 $1.deb
  printf '%s\nFilename: ./%s\nSize: %s\nSHA256: %s\n\n' "$(cat $1/DEBIAN/control)" $1.deb $(stat -c %s $1.deb) $(sha256sum < $1.deb | cut -c-64) >> Packages
}
library() { mkdir -p $1/$2; echo "$3" | cc -shared -fPIC -xc - -xnone -Wl,-soname,$1.so.1 -o $1/$2/$1.so.1.0 $4; ln -s $1.so.1.0 $1/$2/$1.so.1; }
library libdeep lib/any-linux-gnu 'int deep() { return 42; }'
library libanswer usr/lib 'int deep(); int answer() { return deep(); }' libdeep/lib/any-linux-gnu/libdeep.so.1
library libunused usr/lib 'int unused;'
mkdir -p daemon/usr/sbin daemon/usr/share/daemon daemon/usr/share/man broken/usr/bin
echo 'int answer(), printf(const char *, ...); int main() { printf("%d", answer()); }' |
  cc -xc - -xnone libanswer/usr/lib/libanswer.so.1 -Wl,--allow-shlib-undefined -o daemon/usr/sbin/daemon
cp daemon/usr/sbin/daemon broken/usr/bin
touch daemon/usr/share/daemon/schema.sql daemon/usr/share/man/daemon.8
deb base apt; deb apt base; deb libdeep base; deb libunused base; deb libanswer libdeep
deb daemon 'libanswer, libunused'; deb broken base
mkdir parts
echo "deb [trusted=yes] copy:$PWD ./" > sources.list
cat > apt.conf <<END
Dir::Etc { sourcelist "$PWD/sources.list"; sourceparts "$PWD/parts"; parts "$PWD/parts"; };
APT::Update::Post-Invoke { "touch $PWD/hooked"; };
END`;

beforeAll(() => {
  execFileSync('sh', ['-ec', REPOSITORY], { cwd: root, stdio: 'pipe' });
  process.env.APT_CONFIG = join(root, 'apt.conf');
});
afterAll(() => {
  delete process.env.APT_CONFIG;
  fs.rmSync(root, { recursive: true });
});

const DAEMON = [
  { name: 'core', debianPackages: ['daemon'] },
  { name: 'not-in-debian', debianPackages: [] },
];

it('packs a program with its data and just the libraries that it loads, and installs nothing', async () => {
  const trial = join(root, 'a trial');
  await debianTrial(trial, DAEMON, log, root);
  const { dir } = await (await openTrial(trial, log)).sysroot('core');

  expect(execFileSync(join(dir, 'bin/daemon'), { env: { LD_LIBRARY_PATH: join(dir, 'lib') } }).toString()).toBe('42');
  expect(fs.readdirSync(join(dir, 'lib'))).toEqual(['libanswer.so.1', 'libdeep.so.1']);
  expect(fs.readdirSync(join(dir, 'share'))).toEqual(['daemon', 'doc']);
  expect(fs.readFileSync(join(dir, 'share/doc/libdeep/copyright'), 'utf8')).toBe('licence of libdeep\n');
  expect(await gitHashes(trial)).toEqual({ daemon: '1:2.0+x' });
  expect(['installed', 'hooked'].filter((file) => fs.existsSync(join(root, file)))).toEqual([]);
});

it.each([
  ['no-such-package', /Unable to locate package no-such-package/],
  ['broken', /has libanswer.so.1/],
  ['libdeep', /there is no program in libdeep/],
  ['-oDebug::x=1', /is not the name of a Debian package/],
])('says what is wrong with %s, and caches nothing', async (name, message) => {
  const cache = fs.mkdtempSync(join(root, 'cache-'));
  await expect(cachedDebianTrial(cache, [{ name: 'x', debianPackages: [name] }], log)).rejects.toThrow(message);
  expect(fs.readdirSync(cache, { recursive: true }).filter((path) => path.includes('debian'))).toEqual([]);
});

it('downloads once for parallel callers, whatever the order of the plugins', async () => {
  said.length = 0;
  const cache = join(root, 'a: cache');
  const orders = [DAEMON, DAEMON.toReversed(), [...DAEMON, ...DAEMON]];
  const trials = await Promise.all(orders.map((archives) => cachedDebianTrial(cache, archives, log)));
  expect(new Set(trials).size).toBe(1);
  expect(said.filter((line) => line.startsWith('Downloading'))).toHaveLength(1);
  expect(fs.readdirSync(dirname(trials[0]))).toEqual(['debian']);
  expect((await openTrial(trials[0], log)).has('core')).toBe(true);
});
