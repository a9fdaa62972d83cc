// Archives from the real GNU tar must give back the tree that went into them.
import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, it } from '@jest/globals';
import { extract } from './extract.js';

const root = fs.mkdtempSync(join(tmpdir(), 'extract-'));
const sh = (script) => execFileSync('sh', ['-ec', script], { cwd: root, encoding: 'utf8' });
afterAll(() => fs.rmSync(root, { recursive: true }));

function sparseFile(name, size, offsets) {
  const file = fs.openSync(join(root, 'tree', name), 'w', 0o755);
  for (const offset of offsets) fs.writeSync(file, `at ${offset}`, offset);
  fs.ftruncateSync(file, size);
  fs.closeSync(file);
}

beforeAll(() => {
  sh('mkdir tree; cd tree; echo x > lib.so.1; ln -s lib.so.1 lib.so; ln -P lib.so twin.so');
  const many = Array.from({ length: 70 }, (_, index) => index * 20_000);
  sparseFile('many', 1_400_001, many);
  sparseFile('hole', 100_000, []);
  sparseFile(`é${'long'.repeat(40)}`, 100_003, [99_990]);
  sh('ln tree/many tree/many-again');
});

async function unpacked(command) {
  sh(`rm -rf out; mkdir out; ${command}`);
  return extract(join(root, 'a.tgz'), join(root, 'out'));
}

it.each([
  '--format=gnu -Sz',
  '--format=oldgnu -Sz',
  '--format=pax -Sz --sparse-version=0.0',
  '--format=pax -Sz --sparse-version=0.1',
  '--format=pax -Sz --sparse-version=1.0',
  '--format=pax -z --pax-option=comment=global',
  '-S',
  '-z --label=nightly',
  '-z ./lib.so.1 ./lib.so',
])('unpacks what tar %s wrote', async (options) => {
  const digest = await unpacked(`tar -cf a.tgz -C tree ${options} .`);
  expect(sh('diff -rq --no-dereference tree out || true')).toBe('');
  expect(fs.statSync(join(root, 'out/many')).mode & 0o100).toBe(0o100);
  expect(sh('md5sum a.tgz')).toContain(digest);
});

it('counts the padding after the compressed data into the checksum', async () => {
  const digest = await unpacked('tar -Sczf a.tgz -C tree .; head -c 900000 /dev/zero >> a.tgz');
  expect(sh('md5sum a.tgz')).toContain(digest);
});

it('unpacks an image that is all zeros, however well it compresses', async () => {
  await unpacked('truncate -s 40M image; tar -cf - image | gzip -9 > a.tgz');
  expect(sh('cmp image out/image')).toBe('');
});

it.each([
  ['is cut', 'tar -Scf - -C tree many | head -c 9000', /ends within its member "many"/],
  ['has a wrong map', `tar -Scf - -H pax -C tree many | sed 's/^16384$/96384/'`, /"many" has a broken map/],
  ['climbs', 'tar -PScf - -H pax -C out ../tree/many', /would land outside/],
])('refuses a sparse member that %s', async (_name, command, message) => {
  await expect(unpacked(`${command} > a.tgz`)).rejects.toThrow(message);
});

it('refuses the second volume of an archive, and drops no member of it in silence', async () => {
  const volumes = 'tar -cM -L 60 -f first -f a.tgz -C tree hole </dev/null';
  await expect(unpacked(volumes)).rejects.toThrow('its member "hole" is a ContinuationFile');
});
