import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, it } from '@jest/globals';
import { describeModems, findModem } from './modem-list.js';

// Only udev gives a modem a SystemPath, so this list stands in for oFono's.
const sysfs = realpathSync(mkdtempSync(join(tmpdir(), 'sysfs-')));
const [hub, device, link] = ['3-2', '3-2/3-2.4', 'link'].map((name) => join(sysfs, name));
mkdirSync(device, { recursive: true });
symlinkSync(device, link);
const modems = [
  ['/sierra_10', { SystemPath: device }],
  ['/sierra_1', {}],
];
afterAll(() => rmSync(sysfs, { recursive: true }));

it('finds a modem by object path, by sysfs path, and through a link to that', () => {
  const found = ['/sierra_1', device, `${device}/`, link, hub, '/sierra'].map((path) => findModem(modems, path)?.[0]);
  expect(found).toEqual(['/sierra_1', '/sierra_10', '/sierra_10', '/sierra_10', undefined, undefined]);
});

it('lists both paths of each modem', () => {
  expect(describeModems(modems)).toBe(`oFono has /sierra_1, /sierra_10 (${device})`);
});
