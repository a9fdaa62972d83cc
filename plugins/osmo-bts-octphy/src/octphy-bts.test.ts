import { afterAll, beforeAll, expect, it } from '@jest/globals';
import { OSMO_BTS_STAND_IN, StationLab } from '@cellrig/testkit/stand-ins';

const BOARD = { hw_addr: '02:00:5E:10:00:0a', net_device: 'eth0' };
const OTHER = { hw_addr: '02:00:5e:10:00:0b', net_device: 'eth9' };

let lab: StationLab;
beforeAll(async () => {
  lab = await StationLab.create();
  await lab.pack('osmo-bts', { 'bin/osmo-bts-octphy': OSMO_BTS_STAND_IN }, 'osmo-bts');
});
afterAll(() => lab.close());

const station = (...trx_list: object[]) => ({
  type: 'osmo-bts-octphy',
  addr: lab.stationAddr,
  num_trx: trx_list.length,
  trx_list,
});

it('gives each board a PHY link and each TRX an instance on its board', async () => {
  const run = await lab.run(station(BOARD, OTHER, {}, { hw_addr: BOARD.hw_addr.toLowerCase() }), 'await bts.start();');
  expect(run.test('test')).toMatchObject({ status: 'passed', message: '' });
  const config = run.read(/osmo-bts-octphy\.cfg$/);
  const link = (phy: number, { hw_addr, net_device }: typeof BOARD) =>
    `phy ${phy}\n octphy hw-addr ${hw_addr.toLowerCase()}\n octphy net-device ${net_device}\n octphy rx-gain 70\n instance 0\n instance 1\n`;
  expect(config).toContain(link(0, BOARD) + link(1, OTHER));
  expect(config.match(/phy \d instance \d/g)).toEqual([
    'phy 0 instance 0',
    'phy 1 instance 0',
    'phy 1 instance 1',
    'phy 0 instance 1',
  ]);
});

it('connects with two TRX on one board', async () => {
  expect((await lab.run(station(BOARD, {}))).test('test')).toMatchObject({ status: 'passed', message: '' });
});

it('is examined by cellrig doctor', async () => {
  expect((await lab.doctor(station(BOARD, OTHER))).findings).toMatchObject({
    'osmo-bts-octphy in the trial': 'ok',
    'interface eth0': 'ok',
    'interface eth9': expect.stringMatching(/^failure: .*does not exist/s),
    'raw sockets': 'ok',
  });
  const { settings } = (await lab.doctor(station(BOARD, { net_device: 'eth1' }, { hw_addr: OTHER.hw_addr }))).findings;
  expect(settings).toContain('cannot be on both eth0 and eth1');
  expect(settings).toContain(`the board ${OTHER.hw_addr} needs a net_device`);
});
