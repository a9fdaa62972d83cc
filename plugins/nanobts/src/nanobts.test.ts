import { afterAll, afterEach, beforeAll, expect, it } from '@jest/globals';
import { IntellinetStandIn, NanoBtsStandIn, StationLab, type NanoBtsOptions } from '@cellrig/testkit/stand-ins';

let lab: StationLab;
const equipment: { close(): void }[] = [];
beforeAll(async () => void (lab = await StationLab.create()));
afterEach(() => equipment.splice(0).forEach((device) => device.close()));
afterAll(() => lab.close());

async function nanoBts(options: NanoBtsOptions) {
  const unit = await NanoBtsStandIn.start(await lab.network.machine(), options);
  equipment.push(unit);
  return unit;
}

async function powerStrip() {
  const strip = await IntellinetStandIn.start({ sockets: lab.network.mainUnit.sockets });
  equipment.push(strip);
  return strip;
}

const PASSED = { status: 'passed', message: '' };

it('mends a wrong unit id and OML address with one restart, and needs none the next time', async () => {
  const [unit, strip] = [await nanoBts({ unitId: '1801/0/0', omlAddr: '10.77.0.16' }), await powerStrip()];
  unit.resets = 1;
  const entry = {
    label: 'Nano',
    type: 'ipa-nanobts',
    osmobsc_bts_type: 'osmo-bts',
    trx_list: [{ addr: unit.addr, power_supply: strip.outlet(3, unit) }],
  };

  const first = await lab.run(entry, 'await bts.start(); await bsc.waitForBts(bts); await (await bts.pcu()).start();');
  expect(first.test('test')).toMatchObject(PASSED);
  expect(first.read(/osmo-bsc\.cfg$/)).toContain('type nanobts');
  expect(unit.history.splice(0)).toEqual([
    'power on',
    'store unitId 7/0/0',
    `store omlAddr ${lab.bscAddr}`,
    'restart',
    'power off',
  ]);

  expect((await lab.run(entry)).test('test')).toMatchObject(PASSED);
  expect(unit.history).toEqual(['power on', 'power off']);
  expect(await lab.files.leftovers()).toEqual([]);
});

it('sets two TRX up side by side, and restarts only the one that needs it', async () => {
  const master = await nanoBts({ unitId: '7/0/0', omlAddr: lab.bscAddr });
  const slave = await nanoBts({ unitId: '9/0/0', omlAddr: lab.bscAddr, master });
  const strip = await powerStrip();
  // The first unit boots only once the second is set up, which a driver that took them in turn would wait for in vain.
  const held = { setPower: (on: boolean) => on || master.setPower(false) };
  const release = setInterval(
    () => slave.history.includes('restart') && !master.history.length && master.setPower(true),
    20,
  );
  equipment.push({ close: () => clearInterval(release) });

  const run = await lab.run({
    type: 'nanobts',
    num_trx: 2,
    trx_list: [
      { addr: master.addr, power_supply: strip.outlet(1, held) },
      { addr: slave.addr, power_supply: strip.outlet(2, slave) },
    ],
  });
  expect(run.test('test')).toMatchObject(PASSED);
  expect(master.history).toEqual(['power on', 'power off']);
  expect(slave.history).toEqual(['power on', 'store unitId 7/0/1', 'restart', 'power off']);
});

it('names a unit that refuses its settings, and cannot stop one without an outlet', async () => {
  const unit = await nanoBts({ unitId: '9/0/0', omlAddr: lab.bscAddr });
  unit.refusesSettings = true;
  unit.setPower(true);
  const steps = 'await bts.stop().catch((error) => tenv.log(error.message)); await bts.start();';
  const run = await lab.run({ label: 'Nano', type: 'nanobts', addr: unit.addr }, steps);
  expect(run.test('test')).toMatchObject({
    type: 'rejected',
    message: expect.stringContaining('Nano refuses --unit-id 7/0/0'),
  });
  expect(run.read('log')).toContain('Nano cannot be stopped: trx_list[0] has no power_supply');
});

it('fails with its label when the power strip does not answer, and leaves nothing running', async () => {
  const strip = await powerStrip();
  strip.isHung = true;
  const run = await lab.run({
    label: 'Nano',
    type: 'nanobts',
    trx_list: [{ addr: '10.77.0.99', power_supply: strip.outlet(1) }],
  });
  expect(run.test('test')).toMatchObject({
    type: 'device',
    message: expect.stringContaining(`Nano: the power strip at ${strip.device} does not answer within 5 s`),
  });
  expect(await lab.files.leftovers()).toEqual([]);
});

it('is examined by cellrig doctor, which switches nothing', async () => {
  const strip = await powerStrip();
  const trx_list = [{ addr: '10.77.0.99', power_supply: strip.outlet(1) }, { addr: '10.78.0.1' }];
  expect((await lab.doctor({ type: 'nanobts', trx_list })).findings).toEqual({
    'abisip-find in the trial': 'ok',
    'ipaccess-config in the trial': 'ok',
    [`outlet 1 of ${strip.device}`]: 'ok: off',
    '10.77.0.99 is on a local subnet': 'ok',
    '10.78.0.1 is on a local subnet': expect.stringMatching(/^failure: no interface/),
  });
  expect(strip.history).toEqual([]);
  expect((await lab.doctor({ type: 'nanobts', num_trx: 2, addr: '10.77.0.99' })).findings.settings).toContain(
    'trx_list[1] needs an addr',
  );
});

it('finds a unit on a direct cable, whose port has no carrier until it has booted', async () => {
  const own = await StationLab.create();
  try {
    const machine = await own.network.machine();
    const unit = await NanoBtsStandIn.start(machine, { unitId: '7/0/0', omlAddr: own.bscAddr });
    equipment.push(unit);
    const entry = { label: 'Nano', type: 'nanobts', trx_list: [{ addr: unit.addr }] };
    await machine.setLink(false);
    await own.network.mainUnit.run('sh', '-c', 'until ip link show eth0 | grep -q "state DOWN"; do sleep 0.05; done');
    expect((await own.doctor(entry)).findings[`${unit.addr} is on a local subnet`]).toBe('ok');

    const running = own.start(entry);
    await own.network.mainUnit.run('timeout', '60', 'sh', '-c', 'until ss -uln | grep -q :3006; do sleep 0.05; done');
    await machine.setLink(true);
    unit.setPower(true);
    expect((await running.result).test('test')).toMatchObject(PASSED);
  } finally {
    await own.close();
  }
});
