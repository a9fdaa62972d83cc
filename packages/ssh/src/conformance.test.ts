import { expect, it } from '@jest/globals';
import { checkConformance } from '@cellrig/testkit';
import { PrivateNetwork } from '@cellrig/testkit/stand-ins';
import { commandsOn } from '../../testkit/src/conformance/fixtures/rigs.js';

it('conforms, on the real sshd', async () => {
  const network = await PrivateNetwork.create();
  try {
    const machine = await network.sshMachine({ busybox: true });
    const faults = await checkConformance({
      kind: 'host',
      working: machine.node,
      broken: { ...machine.node, ssh_port: '23' },
      under: network.mainUnit.enter,
      env: network.env,
      leftBehind: () => commandsOn(machine),
    });
    expect(faults).toEqual([]);
  } finally {
    await network.close();
  }
});
