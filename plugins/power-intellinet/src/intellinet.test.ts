import { afterEach, expect, it } from '@jest/globals';
import { powerSupply } from '@cellrig/core';
import { createLab } from '@cellrig/testkit';
import { IntellinetStandIn, type IntellinetOptions } from '@cellrig/testkit/stand-ins';

const cleanups: (() => unknown)[] = [];
afterEach(async () => {
  for (const cleanup of cleanups.splice(0)) await cleanup();
});

async function setUp(options?: IntellinetOptions) {
  const lab = createLab();
  const [strip, { context, close }] = await Promise.all([IntellinetStandIn.start(options), lab.openContext()]);
  cleanups.push(
    close,
    () => strip.close(),
    () => lab.dispose(),
  );
  return {
    strip,
    outlet: (port: number, more = {}) => context.create(powerSupply, { ...strip.outlet(port), ...more }),
  };
}

it('switches its own outlet and no other, and waits for a slow relay', async () => {
  const { strip, outlet } = await setUp({ delay: 300, gzip: true });
  const [first, last] = [await outlet(1), await outlet(8)];
  await last.powerSet(true);
  expect([strip.isOn(8), await last.isPowered(), await first.isPowered()]).toEqual([true, true, false]);
  await last.powerCycle();
  expect([strip.isOn(8), strip.history]).toEqual([true, ['8 on', '8 off', '8 on']]);
});

it('logs in where the strip asks', async () => {
  const { outlet } = await setUp({ login: 'admin:p@ss: word' });
  await expect((await outlet(1)).isPowered()).rejects.toThrow('refuses the login. Set user and password');
  expect(await (await outlet(1, { password: 'p@ss: word' })).isPowered()).toBe(false);
});

it('names a strip that is not there', async () => {
  const { strip, outlet } = await setUp();
  strip.close();
  await expect((await outlet(1)).powerSet(true)).rejects.toThrow(`at ${strip.device} does not answer (ECONNREFUSED)`);
});

it('refuses an outlet or an address that cannot be', async () => {
  const { outlet } = await setUp();
  for (const port of [0, 9]) await expect(outlet(port)).rejects.toThrow('an outlet from 1 to 8');
  await expect(outlet(1, { device: '127.0.0.1/reboot?' })).rejects.toThrow('an address or a host name');
});
