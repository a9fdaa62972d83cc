import { afterAll, beforeAll, expect, it } from '@jest/globals';
import { IntellinetStandIn, OSMO_BTS_STAND_IN, StationLab } from '@cellrig/testkit/stand-ins';

let lab: StationLab;
let strip: IntellinetStandIn;
beforeAll(async () => {
  lab = await StationLab.create();
  strip = await IntellinetStandIn.start({ sockets: lab.network.mainUnit.sockets });
  await lab.pack('osmo-bts-oc2g', { 'bin/osmo-bts-oc2g': OSMO_BTS_STAND_IN }, 'osmo-bts');
});
afterAll(async () => {
  strip.close();
  await lab.close();
});

it('is powered up, deployed with its calibration, and connected', async () => {
  const { addr } = await lab.network.sshMachine({ busybox: true });
  const run = await lab.run({
    type: 'osmo-bts-oc2g',
    addr,
    direct_pcu: true,
    trx_list: [{ power_supply: strip.outlet(2) }],
  });
  expect(run.test('test')).toMatchObject({ status: 'passed', message: '' });
  expect(run.read(/osmo-bts-oc2g\.cfg$/)).toContain(
    'phy 0\n instance 0\n  trx-calibration-path /mnt/rom/factory/calib\n',
  );
  expect(run.read(/osmo-bts-oc2g_[^/]*\/stdout$/)).toContain('--pcu-direct');
  expect(run.read(/osmo-bsc\.cfg$/)).toContain('nominal power 25');
  expect(strip.history).toEqual(['2 off', '2 on', '2 off']);
});

it('is examined by cellrig doctor', async () => {
  const machine = await lab.network.sshMachine({ busybox: true });
  machine.install('/opt/bin/systemctl', '#!/bin/sh\n[ "$*" = "-q is-enabled osmo-bts-oc2g" ]');
  expect((await lab.doctor({ type: 'osmo-bts-oc2g', addr: machine.addr })).findings).toEqual({
    'osmo-bts-oc2g in the trial': 'ok',
    'osmo-pcu in the trial': expect.stringMatching(/^warning: .*has no osmo-pcu-oc2g/),
    'SSH login': 'ok',
    'no osmo-bts-oc2g service': 'failure: its own osmo-bts-oc2g would hold the DSP',
    'calibration tables': expect.stringMatching(/^failure: .*No such file/),
  });
});
