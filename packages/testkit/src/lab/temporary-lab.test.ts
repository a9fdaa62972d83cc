import { existsSync } from 'node:fs';
import { ipAddress } from '@cellrig/core';
import { afterEach, expect, it } from '@jest/globals';
import { createLab } from './temporary-lab.js';

let lab;
afterEach(() => lab.dispose());

it('gives a run’s results and files', async () => {
  lab = createLab({
    'suites/s/suite.conf': '',
    'suites/s/a_passes.ts': 'export default (tenv) => tenv.test().setKpis({ dl: { rate: 5 }, calls: 2 })',
    'suites/s/b_fails.ts': 'export default () => { throw new RangeError("<a & b>"); }',
    'suites/s/other.ts': 'export default () => {}',
  });
  const running = lab.start('run', ['-s', 's', '-t', '_']);
  await expect(running.waitForOutput(/never printed/)).rejects.toThrow(/ended without printing[^]*b_fails/);
  const run = await running.result;

  expect(run.status).toBe(1);
  expect(run.tests).toMatchObject([
    { combination: 's', name: 'a_passes.ts', status: 'passed', message: '', kpis: { 'dl.rate': '5', calls: '2' } },
    { name: 'b_fails.ts', status: 'failed', message: expect.stringContaining('<a & b>') },
    { name: 'other.ts', status: 'skipped' },
  ]);
  expect(run.read('log')).toContain('b_fails');
  expect(run.read(/\.xml$/)).toContain('<testsuites');
  expect(() => run.read(/log$/)).toThrow(/expected one file/);
  expect(() => run.test('a_passes', 'another')).toThrow(/expected one result of a_passes, found 0/);
});

it('finds what a command left running, and ends it with the lab', async () => {
  lab = createLab();
  await lab.cellrig([], { under: ['sh', '-c', 'setsid sleep 4711 >/dev/null 2>&1 &'] });
  expect(await lab.leftovers(0.2)).toEqual([expect.stringContaining('sleep 4711')]);
  await lab.dispose();
  expect(await lab.leftovers(0)).toEqual([]);
  expect(existsSync(lab.dir)).toBe(false);
});

it('opens a context on the lab’s inventory, which reports a program that dies', async () => {
  lab = createLab({ 'resources.conf': 'ip_address: [{ addr: 127.0.0.2 }, { addr: 127.0.0.3 }]' });
  const { context, close } = await lab.openContext();
  expect(await context.take(ipAddress, { addr: '127.0.0.3' })).toEqual({ addr: '127.0.0.3' });
  expect(await context.next('msisdn')).toBe('1001');
  await context.launch({ name: 'brief', argv: ['sh', '-c', 'sleep 0.1'] });
  await expect(context.sleep(60)).rejects.toMatchObject({ code: 'process-died' });
  expect(await close()).toMatchObject([{ code: 'process-died' }]);
});
