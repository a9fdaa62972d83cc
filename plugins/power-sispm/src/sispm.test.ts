import { afterAll, afterEach, beforeEach, expect, it } from '@jest/globals';
import { powerSupply } from '@cellrig/core';
import { createLab, type DriverContext } from '@cellrig/testkit';
import { SispmStandIn } from '@cellrig/testkit/stand-ins';

const lab = createLab();
afterAll(() => lab.dispose());

const environment = { ...process.env };
let strip: SispmStandIn;
let test: DriverContext;
beforeEach(async () => {
  [strip, test] = await Promise.all([SispmStandIn.create(), lab.openContext()]);
  Object.assign(process.env, strip.env);
});
afterEach(async () => {
  await test.close();
  process.env = { ...environment };
  strip.close();
});

const outlet = (port: number, device = strip.device) =>
  test.context.create(powerSupply, { type: 'sispm', device, port });

it('switches its own outlet through the real sispmctl, also when another run has the strip for a moment', async () => {
  const third = await outlet(3, strip.device.toUpperCase());
  expect(await third.isPowered()).toBe(false);
  strip.beBusyOnce();
  await third.powerCycle();
  expect([1, 2, 3, 4].map((port) => strip.isOn(port))).toEqual([false, false, true, false]);
  await third.powerSet(false);
  expect(strip.isOn(3)).toBe(false);
});

it('switches nothing on a strip with another serial number', async () => {
  await expect((await outlet(1, '01:01:01:01:01')).powerSet(true)).rejects.toThrow(/01:01:01:01:01 .*sispmctl -s/);
  expect(strip.isOn(1)).toBe(false);
  await expect(outlet(7)).rejects.toThrow('an outlet from 1 to 4');
});

it('gives up on a strip that does not answer', async () => {
  strip.hang();
  await expect((await outlet(1)).isPowered()).rejects.toThrow(`${strip.device} does not answer (nothing within 5 s)`);
});

it('says so when sispmctl is not installed', async () => {
  process.env.PATH = '/nowhere';
  await expect((await outlet(1)).isPowered()).rejects.toThrow('needs the program sispmctl');
});
