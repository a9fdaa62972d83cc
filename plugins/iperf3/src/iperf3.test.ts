import { afterAll, beforeAll, expect, it } from '@jest/globals';
import { createLab } from '@cellrig/testkit';

const test = (body: string) => `export default async function (tenv) {
  const server = await tenv.iperf3srv();
  const client = server.createClient();
  ${body}
}`;

let lab, run;
beforeAll(async () => {
  lab = createLab({
    'resources.conf': 'ip_address: [{ addr: 127.0.0.2 }]',
    'defaults.conf': 'iperf3cli: { time: 1, protocol: udp, packet_length: 500 }',
    'suites/api/suite.conf': 'resources: { ip_address: [{ times: 1 }] }',
    'suites/api/by_hand.js': test(`
      server.setPort(server.DEFAULT_SRV_PORT + 1);
      await server.start();
      await tenv.run({ name: 'netns', argv: ['sh', '-c', 'ip netns attach modem $$'] });
      const process = await client.prepareTestProc(client.DIR_UL, 'modem', undefined, undefined, 1e6, 32);
      await process.launchSync();
      const { test_start, connecting_to } = client.getResults().start;
      const [atServer, atClient] = [await server.getReceivedMbps(), client.getReceivedMbps()];
      tenv.test().setKpis({ test_start, port: connecting_to.port, atServer, atClient });`),
    'suites/api/slow_farewell.js': test(`
      await server.start();
      const earlier = (await import('node:net')).connect(server.port(), server.addr());
      await new Promise((resolve) => earlier.on('connect', resolve));
      setTimeout(() => earlier.destroy(), 500);
      await client.measure({ bitrate: 1e5 });`),
    'suites/api/no_server.js': test('await client.measure();'),
    'suites/api/unread_error.js': test('await (await client.prepareTestProc()).launchSync(false);'),
    'suites/api/foreign_address.js': `export default async (tenv) => (await tenv.iperf3srv({ addr: '192.0.2.1' })).start();`,
  });
  const under = ['unshare', '-rnm', 'sh', '-c', 'ip link set lo up && mount -t tmpfs run /run && exec "$@"', 'sh'];
  run = await lab.run(['-s', 'api'], { under, env: { PATH: `${process.env.PATH}:/usr/sbin` } });
});
afterAll(() => lab.dispose());

it("passes the lab's settings and the test's on to iperf3, and adds a measurement made by hand to the KPIs", () => {
  const { status, kpis } = run.test('by_hand');
  expect({ status, kpis }).toMatchObject({
    status: 'passed',
    kpis: {
      port: '5004',
      'test_start.protocol': 'UDP',
      'test_start.duration': '1',
      'test_start.blksize': '500',
      'test_start.target_bitrate': '1000000',
      'test_start.tos': '32',
      'iperf3.ul.mbps': kpis.atClient,
    },
  });
  expect(Number(kpis.atServer)).toBeCloseTo(Number(kpis.atClient));
});

it('lets the last client leave before the next connects', () => {
  expect(run.test('slow_farewell')).toMatchObject({ status: 'passed', message: '' });
});

it.each(['no_server', 'unread_error'])("fails %s with iperf3's error, although its exit status hides that", (name) => {
  expect(run.test(name)).toMatchObject({ status: 'failed', message: expect.stringContaining('Connection refused') });
});

it('fails at once when the server cannot listen', () => {
  expect(run.test('foreign_address')).toMatchObject({
    type: 'process-died',
    message: expect.stringContaining('Cannot assign requested address'),
  });
});
