import { execFileSync } from 'node:child_process';
import { createHash, randomBytes } from 'node:crypto';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { afterEach, beforeEach, describe, expect, it } from '@jest/globals';
import { Header } from 'tar';
import { gitHashes, openTrial } from './index.js';

let root, dir, unpacked;
const log = { err() {}, log() {}, dbg: (line) => unpacked.push(line), child: () => log };

beforeEach(() => {
  root = fs.mkdtempSync(join(tmpdir(), 'trial-'));
  dir = join(root, 'trial');
  fs.mkdirSync(dir);
  fs.mkdirSync(join(root, 'outside'));
  fs.writeFileSync(join(root, 'outside/victim'), 'untouched');
  unpacked = [];
});
afterEach(() => fs.rmSync(root, { recursive: true }));

/** Writes headers by hand, since no archiver would write the hostile ones. */
function tar(...members) {
  const blocks = members.flatMap(({ text = '', ...fields }) => {
    const body = Buffer.from(text);
    const header = new Header({ type: 'File', mode: 0o755, mtime: new Date(0), size: body.length, ...fields });
    header.encode();
    return [header.block, body, Buffer.alloc(-body.length & 511)];
  });
  return Buffer.concat([...blocks, Buffer.alloc(1024)]);
}
const tgz = (...members) => gzipSync(tar(...members));
const link = (path, linkpath) => ({ path, linkpath, type: 'SymbolicLink' });
const program = (text) => tgz({ path: 'bin/app', text });
const md5 = (content) => createHash('md5').update(content).digest('hex');
const read = (...path) => fs.readFileSync(join(...path), 'utf8');

function trialOf(files) {
  for (const [path, content] of Object.entries(files)) {
    fs.mkdirSync(dirname(join(dir, path)), { recursive: true });
    fs.writeFileSync(join(dir, path), content);
  }
  fs.writeFileSync(join(dir, 'checksums.md5'), execFileSync('md5sum', Object.keys(files), { cwd: dir }));
  return openTrial(dir, log);
}

describe('checksums', () => {
  it('reads what md5sum and other editors write', async () => {
    await trialOf({ 'a.1.tgz': 'a', 'b\\c.tgz': 'b' });
    const escaped = read(dir, 'checksums.md5').split('\n')[1];
    fs.writeFileSync(join(dir, 'checksums.md5'), `\uFEFF${md5('a').toUpperCase()} *./a.1.tgz\r\n\r\n${escaped}\n`);
    const trial = await openTrial(dir, log);
    expect([trial.has('a'), trial.has('b\\c'), trial.has('b')]).toEqual([true, true, false]);
    expect(fs.existsSync(join(dir, 'inst'))).toBe(false);
  });

  it.each([
    [`${md5('other')}  a.tgz`, /checksums.md5:2: checksum mismatch: "a.tgz"/],
    [`${md5('a')}  gone.tgz`, /checksums.md5:2: the trial has no file "gone.tgz"/],
    [`${md5('a')}  fifo`, /checksums.md5:2: the trial has no file "fifo"/],
    [`${md5('untouched')}  ../outside/victim`, /checksums.md5:2: .* is outside the trial/],
    [`${md5('')}  /dev/null`, /checksums.md5:2: .* is outside the trial/],
    ['MD5 (a.tgz) = 0', /checksums.md5:2: expected a line as md5sum writes it/],
  ])('refuses %s', async (line, message) => {
    await trialOf({ 'a.tgz': 'a' });
    execFileSync('mkfifo', [join(dir, 'fifo')]);
    fs.appendFileSync(join(dir, 'checksums.md5'), line);
    await expect(openTrial(dir, log)).rejects.toThrow(message);
  });

  it('says what is not a trial', async () => {
    await expect(openTrial(dir, log)).rejects.toThrow(/has no checksums.md5/);
    await expect(openTrial(join(root, 'nowhere'), log)).rejects.toThrow(/does not exist/);
    await expect(openTrial(join(root, 'outside/victim'), log)).rejects.toThrow(/is not a directory/);
  });
});

describe('sysroot', () => {
  it('unpacks the one archive of a name and run label, and no other', async () => {
    const trial = await trialOf({
      'bts.build-7.tgz': program('main'),
      'bts-sysmo.tgz': program('other'),
      'arm/bts.tar.gz': program('arm'),
    });
    expect(await trial.sysroot('bts')).toEqual({
      name: 'bts',
      dir: join(dir, 'inst/bts'),
      digest: md5(program('main')),
    });
    expect(fs.readdirSync(join(dir, 'inst'))).toEqual(['bts']);
    await trial.sysroot('bts', 'arm');
    expect([read(dir, 'inst/bts/bin/app'), read(dir, 'inst/arm/bts/bin/app')]).toEqual(['main', 'arm']);
    expect(trial.has('bts-sysmo', 'arm')).toBe(false);
  });

  it('explains a missing, an unlisted and an ambiguous archive', async () => {
    const trial = await trialOf({ 'a.1.tgz': '', 'a.2.tgz': '' });
    fs.writeFileSync(join(dir, 'b.tgz'), program(''));
    await expect(trial.sysroot('a')).rejects.toThrow(/2 archives of a: a.1.tgz, a.2.tgz/);
    await expect(trial.sysroot('b')).rejects.toThrow(/b.tgz is there, but checksums.md5 does not list it/);
    await expect(trial.sysroot('c')).rejects.toThrow(/has no c.\*tgz. It has a.1.tgz, a.2.tgz.*trial from-debian/);
  });

  it('unpacks once for runs in parallel, and again when the archive has changed', async () => {
    await trialOf({ 'a.tgz': tgz({ path: 'bin/app', text: 'one' }, { path: 'bin/dropped' }) });
    const runs = await Promise.all([1, 2, 3, 4].map(() => openTrial(dir, log)));
    const seen = await Promise.all(runs.map(async (run) => read((await run.sysroot('a')).dir, 'bin/app')));
    expect(seen).toEqual(['one', 'one', 'one', 'one']);
    expect(unpacked).toHaveLength(1);

    await (await trialOf({ 'a.tgz': program('two') })).sysroot('a');
    expect(fs.readdirSync(join(dir, 'inst/a/bin'))).toEqual(['app']);
    expect(read(dir, 'inst/a/bin/app')).toBe('two');
  });

  it('trusts nothing that a killed run left', async () => {
    const trial = await trialOf({ 'a.tgz': program('whole') });
    for (const half of ['inst/a/half', 'inst/.unpacking/new/half']) fs.mkdirSync(join(dir, half), { recursive: true });
    await trial.sysroot('a');
    expect(fs.readdirSync(join(dir, 'inst'), { recursive: true }).sort()).toEqual([
      'a',
      'a/.cellrig-md5',
      'a/bin',
      'a/bin/app',
    ]);
  });

  it('refuses an archive that was swapped after the check', async () => {
    const trial = await trialOf({ 'a.tgz': program('verified') });
    fs.writeFileSync(join(dir, 'a.tgz'), program('swapped'));
    await expect(trial.sysroot('a')).rejects.toThrow(/changed since its checksum was verified/);
  });

  it('keeps links and the execute bit, and drops set-user-ID', async () => {
    const trial = await trialOf({
      'a.tgz': tgz(
        { path: './bin/app', text: 'app', mode: 0o4755 },
        { path: 'bin/twin', type: 'Link', linkpath: './bin/app' },
        link('lib/app', '../bin/app'),
        link('lib/ld.so', '/lib/ld-linux-armhf.so.3'),
        link('.cellrig-md5', join(root, 'outside/victim')),
      ),
    });
    const { dir: sysroot } = await trial.sysroot('a');
    expect(fs.statSync(join(sysroot, 'bin/app')).mode & 0o7100).toBe(0o100);
    expect([read(sysroot, 'bin/twin'), read(sysroot, 'lib/app')]).toEqual(['app', 'app']);
    expect(fs.readlinkSync(join(sysroot, 'lib/ld.so'))).toBe('/lib/ld-linux-armhf.so.3');
    expect(read(root, 'outside/victim')).toBe('untouched');
  });

  const up = '../../../../outside';
  const big = { path: 'bin/app', text: randomBytes(200_000) };
  it.each([
    ['a path that climbs', () => tgz({ path: `${up}/victim` }), /would land outside/],
    ['an absolute path', () => tgz({ path: join(root, 'outside/victim') }), /would land outside/],
    ['a file through a link', () => tgz(link('lib', up), { path: 'lib/victim' }), /written through it/],
    ['a file over a link', () => tgz(link('lib', `${up}/victim`), { path: 'lib' }), /written through it/],
    ['a link through a link', () => tgz(link('lib', up), link('lib/new', '/')), /is a link or a file/],
    ['a link as the root', () => tgz(link('.', up)), /written through it/],
    ['a hard link', () => tgz({ path: 'a', type: 'Link', linkpath: `${up}/victim` }, { path: 'a' }), /hard link/],
    [
      'a hard link through a link',
      () => tgz(link('l', up), { path: 'a', type: 'Link', linkpath: 'l/victim' }),
      /ENOENT/,
    ],
    ['a device', () => tgz({ path: 'null', type: 'CharacterDevice' }), /is a CharacterDevice/],
    ['a cut download', () => tgz(big).subarray(0, 100_000), /unexpected end of file/],
    ['a cut tar', () => gzipSync(tar(big).subarray(0, 100_000)), /Truncated/],
    ['a web page', () => '<html>404</html>'.repeat(100), /TAR_/],
    ['an empty file', () => '', /Unrecognized archive format/],
  ])('refuses %s and leaves nothing', async (_name, archive, message) => {
    const trial = await trialOf({ 'a.tgz': archive() });
    await expect(trial.sysroot('a')).rejects.toThrow(message);
    expect(fs.readdirSync(join(dir, 'inst'))).toEqual([]);
    expect(fs.readdirSync(join(root, 'outside'))).toEqual(['victim']);
    expect(read(root, 'outside/victim')).toBe('untouched');
  });

  it('does not follow a link of one archive to unpack another', async () => {
    const trial = await trialOf({ 'a.tgz': tgz(link('out', join(root, 'outside'))), 'a/out/b.tgz': program('') });
    await trial.sysroot('a');
    await expect(trial.sysroot('b', 'a/out')).rejects.toThrow(/is a link or a file/);
    expect(fs.readdirSync(join(root, 'outside'))).toEqual(['victim']);
  });
});

it('gathers git hashes from every list', async () => {
  await trialOf({
    'bsc_git_hashes.txt': 'abc osmo-bsc\r\n\nstray\n',
    'git_hashes.txt': 'def libosmocore',
    'x.txt': '1 x',
  });
  expect(await gitHashes(dir)).toEqual({ 'osmo-bsc': 'abc', libosmocore: 'def' });
});
