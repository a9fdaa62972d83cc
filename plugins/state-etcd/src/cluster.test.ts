// Three real members and two main units, each in a network namespace, and the cellrig command on both units.
import { createLab } from '@cellrig/testkit';
import { PrivateNetwork } from '@cellrig/testkit/stand-ins';
import { afterAll, afterEach, beforeAll, expect, it } from '@jest/globals';
import { startMember } from '../../../tools/stress/etcd-server.js';

// The device is a file that its user keeps locked, so a second user finds out that there is a first.
const USE = `import { existsSync } from 'node:fs';
export default async (tenv) => {
  const device = process.env.LAB + '/' + (await tenv.ipAddress()).addr;
  const program = await tenv.launch({ name: 'user', argv: ['flock', '-n', device, 'sh', '-c', 'echo mine; sleep 600'] });
  await program.waitForOutput(/mine/);
  tenv.log('using it as', await tenv.msisdn());
  await tenv.wait('the word to stop', () => existsSync(process.env.LAB + '/' + process.env.RUN), { timeout: 600 });
};`;

let network, members, near, far, lab;

beforeAll(async () => {
  network = await PrivateNetwork.create();
  const machines = await Promise.all([1, 2, 3].map(() => network.machine()));
  [near, far] = [network.mainUnit, await network.machine()];
  const peers = machines.map(({ addr }) => `http://${addr}:2380`);
  members = await Promise.all(
    machines.map(({ addr, enter }, n) =>
      startMember({ url: `http://${addr}:2379`, peerUrl: peers[n], peers, under: enter }),
    ),
  );
  lab = createLab({
    'resources.conf': 'ip_address: [{ addr: 127.0.42.2 }, { addr: 127.0.42.3 }]',
    'suites/use/suite.conf': 'resources: { ip_address: [{}] }',
    'suites/use/use.ts': USE,
    'scenarios/at@.conf': 'resources: { ip_address: [{ addr: "127.0.42.${param1}" }] }',
  });
});

afterEach(() => far.setLink(true));

afterAll(async () => {
  await lab.dispose();
  await Promise.all(members.map((member) => member.stop()));
  await network.close();
});

function configure(order, ttl) {
  const endpoints = JSON.stringify(order.map(({ url }) => url));
  lab.write({ 'main.conf': `state_store: { type: etcd, endpoints: ${endpoints}, lease_ttl: ${ttl} }` });
}

function start(name, unit, device) {
  const run = lab.start('run', ['-s', `use:at@${device}`], { under: unit.enter, env: { LAB: lab.dir, RUN: name } });
  return {
    ...run,
    waits: () => run.waitForOutput(/holds ip_address/),
    uses: async () => (await run.waitForOutput(/using it as (\d+)/))[1],
    async finish() {
      lab.write({ [name]: '' });
      expect(await run.result).toMatchObject({ status: 0 });
    },
  };
}

async function isLeader({ url }) {
  const ask = `fetch('${url}/v3/maintenance/status', { method: 'POST' }).then((r) => r.text()).then(console.log)`;
  const { header, leader } = JSON.parse(await near.run(process.execPath, '-e', ask));
  return leader === header.member_id;
}

it('stops runs that are cut off, even a stopped one, before others get their equipment', async () => {
  configure(members, '8s');
  const [awake, stopped] = [start('awake', far, 2), start('stopped', far, 3)];
  await Promise.all([awake.uses(), stopped.uses()]);
  const heirs = [start('heir2', near, 2), start('heir3', near, 3)];
  await Promise.all(heirs.map((heir) => heir.waits()));

  stopped.kill('SIGSTOP');
  await far.setLink(false);
  await Promise.all(heirs.map((heir) => heir.uses()));
  await Promise.all(heirs.map((heir) => heir.finish()));

  const failed = await awake.result;
  expect(failed.status).toBe(1);
  expect(failed.test('use')).toMatchObject({
    type: 'lease-lost',
    message: expect.stringContaining('cannot be renewed'),
  });
  expect((await stopped.result).status).toBe(null);
});

it('loses no lease, no place in the queue and no counter with its leader', async () => {
  const roles = await Promise.all(members.map(isLeader));
  const leader = members[roles.indexOf(true)];
  configure([leader, ...members.filter((member) => member !== leader)], '20s');
  const holder = start('holder', far, 2);
  const first = Number(await holder.uses());
  const second = start('second', near, 2);
  await second.waits();
  const third = start('third', far, 2);
  await third.waits();
  const pids = async () => {
    const { resources, queue } = JSON.parse((await lab.cellrig(['status', '--json'], { under: near.enter })).stdout);
    return [resources[0].holder, ...queue].map(({ pid }) => pid);
  };

  await leader.stop();
  expect(await pids()).toEqual([holder.pid, second.pid, third.pid]);
  await holder.finish();
  expect(await second.uses()).toBe(String(first + 1));
  second.kill('SIGKILL');
  expect(await third.uses()).toBe(String(first + 2));
  await third.finish();
  expect(await lab.leftovers()).toEqual([]);
});
