import { PrivateNetwork } from '@cellrig/testkit/stand-ins';
import { expect, it } from '@jest/globals';
import { labWithSuites } from './fixtures/lab.js';

it('runs programs and copies files on a machine with the real sshd, and leaves nothing running there', async () => {
  const network = await PrivateNetwork.create();
  const machine = await network.sshMachine();
  const lab = labWithSuites({ 'resources.conf': JSON.stringify({ run_node: [machine.node] }) });
  try {
    const run = await lab.run(['-s', 'remote'], { under: network.mainUnit.enter, env: network.env });
    expect(run.test('remote')).toMatchObject({ status: 'passed', message: '' });
    expect(JSON.stringify(await machine.processes())).not.toMatch(/sleep.600|stress/);
  } finally {
    await lab.dispose();
    await network.close();
  }
});
