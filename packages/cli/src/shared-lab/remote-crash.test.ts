import { createLab } from '@cellrig/testkit';
import { PrivateNetwork } from '@cellrig/testkit/stand-ins';
import { expect, it } from '@jest/globals';

const PLUGIN = `export default {
  factories: { hostOf: async () => ({ default: (context, node) => context.host(node.conf) }) },
};`;

// The program locks a file on the node, and ignores every signal that it can.
const USE = `export default async (tenv) => {
  const host = await tenv.hostOf(await tenv.runNode());
  const argv = ['flock', '-n', '/tmp/device', 'sh', '-c', 'trap "" HUP INT TERM; echo mine; sleep 600'];
  await (await tenv.launch({ name: 'user', argv, host, stopSignal: 'SIGKILL' })).waitForOutput(/mine/);
  tenv.log('using it');
  if (process.env.LINGER) await tenv.sleep(600);
};`;

it("hands on a killed run's node only once its program there has ended", async () => {
  const network = await PrivateNetwork.create();
  const machine = await network.sshMachine();
  const manifest = { name: 'hosts', type: 'module', peerDependencies: { '@cellrig/core': '^1.0.0' } };
  const lab = createLab({
    'resources.conf': JSON.stringify({ run_node: [machine.node] }),
    'node_modules/hosts/package.json': JSON.stringify({ ...manifest, cellrig: { plugin: './index.js' } }),
    'node_modules/hosts/index.js': PLUGIN,
    'suites/use/suite.conf': 'resources: { run_node: [{}] }',
    'suites/use/use.ts': USE,
  });
  const start = (env) => lab.start('run', ['-s', 'use'], { under: network.mainUnit.enter, env });
  try {
    const holder = start({ ...network.env, LINGER: '1' });
    await holder.waitForOutput(/using it/);
    const waiter = start(network.env);
    await waiter.waitForOutput(/holds run_node/);
    holder.kill('SIGKILL');
    expect(await waiter.result).toMatchObject({ status: 0, output: expect.stringContaining('remote programs') });
  } finally {
    await lab.dispose();
    await network.close();
  }
});
