import { afterAll, afterEach, beforeAll, expect, it } from '@jest/globals';
import { IntellinetStandIn, StationLab, TransceiverStandIn, type Machine } from '@cellrig/testkit/stand-ins';

/** Says what osmo-trx says once it has a device. The test's own transceiver does the rest. */
const OSMO_TRX = (origin: string) => `#!/bin/sh
[ "$1" != --version ] || exec echo OsmoTRX version 1.4.1
echo "${origin}: $1 $(head -n 1 "$2")"
echo '-- Transceiver active with 1 channel(s)' >&2
exec sleep 600
`;

let lab: StationLab;
const equipment: { close(): void }[] = [];
beforeAll(async () => {
  lab = await StationLab.create();
  await lab.pack('osmo-trx', { 'bin/osmo-trx-uhd': OSMO_TRX('from the trial') }, 'osmo-trx');
});
afterEach(() => equipment.splice(0).forEach((device) => device.close()));
afterAll(() => lab.close());

async function transceiverOn({ addr, sockets }: Pick<Machine, 'addr' | 'sockets'>, channels = 1) {
  const transceiver = await TransceiverStandIn.start({ addr, sockets, channels });
  equipment.push(transceiver);
  return transceiver;
}

const station = (osmo_trx: object, more = {}) => ({
  label: 'SDR',
  type: 'osmo-bts-trx',
  addr: lab.stationAddr,
  osmo_trx,
  ...more,
});
const PASSED = { status: 'passed', message: '' };

it('connects one TRX through a transceiver that runs already, starts its PCU, and takes it off the air', async () => {
  const transceiver = await transceiverOn({ addr: lab.stationAddr, sockets: lab.network.mainUnit.sockets });
  const run = await lab.run(
    station({ max_trxd_version: 0 }, { trx_list: [{ arfcn: 868 }] }),
    `await bts.start(); await bsc.waitForBts(bts);
     await tenv.wait('ready', () => bts.readyForPcu()); await (await bts.pcu()).start();
     await (await bts.process).waitForOutput(/PCU socket connected/);`,
  );
  expect(run.test('test')).toMatchObject(PASSED);
  // TS 45.005 2: ARFCN 868 sends at 1876.4 MHz.
  expect(transceiver.commands[0]).toEqual(expect.arrayContaining(['TXTUNE 1876400', 'SETRXGAIN 50', 'POWERON']));
  expect(transceiver.commands[0]!.filter((command) => /^SETFORMAT [^0]/.test(command))).toEqual([]);
  expect(transceiver.isOn).toBe(false);
  expect(run.files(/osmo-trx/)).toEqual([]);
});

it("connects two TRX through the trial's osmo-trx on another machine", async () => {
  const machine = await lab.network.sshMachine({ user: 'jenkins' });
  const transceiver = await transceiverOn(machine, 2);
  const osmo_trx = { launch_trx: true, remote_user: 'jenkins', trx_ip: machine.addr, multi_arfcn: true };
  const run = await lab.run(station(osmo_trx, { num_trx: 2, trx_list: [{ arfcn: 850 }, { arfcn: 852 }] }));
  expect(run.test('test')).toMatchObject(PASSED);
  expect(transceiver.commands[0]).toEqual(expect.arrayContaining(['TXTUNE 1872800', 'SETFORMAT 2']));
  expect(transceiver.commands[1]).toContain('TXTUNE 1873200');
  expect(run.read(/osmo-trx-uhd_[^/]*\/stdout$/)).toContain('from the trial: -C log stderr');
  expect(run.read(/osmo-trx-uhd\.cfg$/)).toContain('multi-arfcn enable');
  expect(machine.processes()).toEqual([]);
});

it('runs the osmo-trx of a machine with another processor, and launches it anew for a second start', async () => {
  const machine = await lab.network.sshMachine({ user: 'pi' });
  machine.install('/opt/bin/uname', '#!/bin/sh\necho armv7l');
  machine.install('/opt/bin/osmo-trx-lms', OSMO_TRX('its own'));
  await transceiverOn(machine);
  const osmo_trx = { launch_trx: true, type: 'lms', remote_user: 'pi', trx_ip: machine.addr, multi_arfcn: true };
  const run = await lab.run(
    station(osmo_trx),
    'await bts.start(); await bts.stop(); await bts.start(); await bsc.waitForBts(bts);',
  );
  expect(run.test('test')).toMatchObject(PASSED);
  const outputs = run.files(/osmo-trx-lms_[^/]*\/stdout$/).map((file) => run.read(file));
  expect(outputs).toEqual([expect.stringContaining('its own'), expect.stringContaining('its own')]);
  expect(run.read(run.files(/osmo-trx-lms\.cfg$/)[0]!)).toContain('multi-arfcn disable');
});

it('writes a config that the real osmo-trx-lms reads, up to its search for a device', async () => {
  const osmo_trx = {
    launch_trx: true,
    type: 'lms',
    dev_args: 'LimeSDR-USB,serial=1234',
    clock_reference: 'gspdo',
    channels: [{ rx_path: 'LNAW', tx_path: 'BAND1' }, { rx_path: 'LNAH' }],
  };
  const run = await lab.run(station(osmo_trx, { num_trx: 2, gprs_mode: 'egprs' }));
  expect(run.test('test')).toMatchObject({ status: 'failed', message: expect.stringContaining('osmo-trx-lms') });
  const said = run
    .files(/osmo-trx-lms_[^/]*\/std(out|err)$/)
    .map((file) => run.read(file))
    .join('');
  for (const setting of [
    /Device args\.+ LimeSDR-USB,serial=1234/,
    new RegExp(`GSM BTS Address\\.+ ${lab.stationAddr}`),
    /Channels\.+ 2/,
    /EDGE support\.+ 1/,
    /Reference\.+ 2/,
    /Tx Antennas\.+ 'BAND1'/,
    /Rx Antennas\.+ 'LNAW' 'LNAH'/,
    /Failed to create radio device/,
  ])
    expect(said).toMatch(setting);
});

it('powers a sysmoCell 5000 up, waits for its boot, and unlocks it once it lets that happen', async () => {
  const machine = await lab.network.sshMachine({ busybox: true });
  machine.install(
    '/cx/bin/ccli',
    '#!/bin/sh\necho "$*" >> /tmp/calls; [ $(wc -l < /tmp/calls) = 1 ] && echo NOT READY || echo OK',
  );
  await transceiverOn(machine);
  const strip = await IntellinetStandIn.start({ sockets: lab.network.mainUnit.sockets });
  equipment.push(strip);
  await machine.setLink(false);
  const cell = { setPower: (on: boolean) => void (on && setTimeout(() => machine.setLink(true), 500)) };
  const entry = station(
    { launch_trx: true, type: 'sc5', trx_ip: machine.addr },
    { trx_list: [{ power_supply: strip.outlet(5, cell) }] },
  );

  expect((await lab.doctor(entry)).findings['SSH login']).toBe('warning: not tried, since the station has no power');
  expect((await lab.run(entry)).test('test')).toMatchObject(PASSED);
  expect(await machine.run('cat', machine.path('/tmp/calls'))).toBe('-c gsm.unlock\n'.repeat(2));
  expect(strip.history).toEqual(['5 off', '5 on', '5 off']);
});

it('is examined by cellrig doctor', async () => {
  const machine = await lab.network.sshMachine({ user: 'pi' });
  machine.install('/opt/bin/uname', '#!/bin/sh\necho armv7l');
  const entry = station(
    { launch_trx: true, type: 'lms', remote_user: 'pi', trx_ip: machine.addr },
    { addr: '10.77.0.99' },
  );
  expect((await lab.doctor(entry)).findings).toMatchObject({
    '10.77.0.99 is local': expect.stringMatching(/^failure/),
    'osmo-bts-trx in the trial': 'ok',
    'SSH login': 'ok',
    [`osmo-trx-lms on pi@${machine.addr}`]: 'failure: it is not there',
  });

  const faulty = station({ launch_trx: true, type: 'udh', remote_user: 'pi', dev_args: 'a b', max_trxd_version: 16 });
  const { settings } = (await lab.doctor(faulty)).findings;
  for (const fault of ['type is "udh"', 'at most 15', 'needs osmo_trx.trx_ip', 'dev_args has a space'])
    expect(settings).toContain(fault);
});
