import { spawnSync } from 'node:child_process';
import { expect, it } from '@jest/globals';

it('every plugin lists what it provides; `npm run manifests` mends that', () => {
  const { status, stderr } = spawnSync(process.execPath, ['tools/build/manifests.js', '--check'], { encoding: 'utf8' });
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
});
