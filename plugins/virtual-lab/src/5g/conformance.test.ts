import { expect, it } from '@jest/globals';
import { checkConformance } from '@cellrig/testkit';
import { MISSING } from './fixtures/suites.js';

const nodeAt = (run_addr) => ({ run_type: 'local', run_addr });
/** No interface of the private network has it. */
const NOT_OURS = nodeAt('203.0.113.9');

const CORE = { type: 'open5gs', run_node: nodeAt('198.18.10.1') };
const GNB = { type: 'ueransim', run_node: nodeAt('198.18.10.2') };
const UE = {
  type: 'ueransim',
  features: ['5g_sa'],
  imsi: '001010000000001',
  ki: '01'.repeat(16),
  opc: '02'.repeat(16),
};

const STARTS_CORE = `export default async function (tenv) {
  const core = await tenv.core5g();
  await core.start();
  return core;
}`;
const STARTS_CELL = `export default async function (tenv, ue) {
  const [core, gnb] = [await tenv.core5g(), await tenv.gnb()];
  if (ue.imsi() === '${UE.imsi}') await core.subscriberAdd(ue);
  await core.start();
  await gnb.start(core);
  return gnb;
}`;

const RIGS = [
  { kind: 'core5g', working: CORE, broken: { ...CORE, run_node: NOT_OURS } },
  { kind: 'gnb', working: GNB, broken: { ...GNB, run_node: NOT_OURS }, peer: STARTS_CORE },
  { kind: 'ue5g', working: UE, broken: { ...UE, imsi: '001010000000002' }, peer: STARTS_CELL },
];

(MISSING.length === 0 ? it : it.skip).each(RIGS)(
  'the $kind of the real $working.type conforms, from PATH',
  async (rig) => {
    const resources = { run_node: [CORE.run_node], gnb: [GNB] };
    expect(await checkConformance({ ...rig, resources, demo: true })).toEqual([]);
  },
  10 * 60_000,
);
