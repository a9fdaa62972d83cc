// The virtual lab's own host, and the LTE drivers on the real srsRAN 4G of PATH.
import { expect, it } from '@jest/globals';
import { checkConformance } from '@cellrig/testkit';
import { onPath } from './fixtures/path.js';

const nodeAt = (run_addr) => ({ run_type: 'local', run_addr });
const NOT_OURS = nodeAt('203.0.113.9');

it('the far node conforms', async () => {
  const working = { run_type: 'virtual', run_addr: '198.19.0.2' };
  // No interface can have a multicast address as its gateway, so the cable cannot be plugged in.
  const broken = { ...working, run_addr: '224.0.0.2' };
  expect(await checkConformance({ kind: 'host', working, broken, demo: true })).toEqual([]);
});

const EPC = { type: 'srsepc', run_node: nodeAt('198.18.10.1') };
const ENB = { type: 'srsenb', rf_dev_type: 'zmq', num_prb: 6, run_node: nodeAt('198.18.10.2') };
const UE = {
  type: 'srsue',
  rf_dev_type: 'zmq',
  imsi: '001010000000001',
  auth_algo: 'milenage',
  ki: '00112233445566778899aabbccddeeff',
  opc: 'ffeeddccbbaa99887766554433221100',
  run_node: nodeAt('198.18.10.3'),
};
const CORE = `export default async function (tenv) {
  const epc = await tenv.epc();
  await epc.start();
  return epc;
}`;
const CELL = `export default async function (tenv, ue) {
  const [epc, enb] = [await tenv.epc(), await tenv.enb()];
  await epc.subscriberAdd(ue);
  await epc.start();
  enb.ueAdd(ue);
  await enb.start(epc);
  return enb;
}`;
const BAD_OPTION = { additional_args: ['--no-such-option'] };

const RIGS = [
  { kind: 'epc', working: EPC, broken: { ...EPC, run_node: NOT_OURS } },
  { kind: 'enb', working: ENB, broken: { ...ENB, ...BAD_OPTION }, peer: CORE },
  { kind: 'modem', working: UE, broken: { ...UE, ...BAD_OPTION }, peer: CELL },
];

(onPath('srsenb', 'srsue', 'srsepc') ? it : it.skip).each(RIGS)(
  '$working.type conforms, from PATH',
  async (rig) => {
    const resources = { run_node: [EPC.run_node], enb: [ENB] };
    // The first start of each program plans its FFTs.
    expect(await checkConformance({ ...rig, resources, demo: true, timeout: 300 })).toEqual([]);
  },
  20 * 60_000,
);
