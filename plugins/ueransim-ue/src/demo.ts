import { createHash } from 'node:crypto';
import type { DemoEquipment, LiteralMapping } from '@cellrig/core';

/** For 5g_mass. */
const CROWD = 100;
const UES_PER_JOB = 2;
/** Clear of the SIMs of the demo's other modems. */
const FIRST_MSIN = 5001;

/** A UE on the test network 001-01. Its keys follow from its IMSI, and protect nothing. */
function ue(index: number): LiteralMapping {
  const imsi = `00101${String(FIRST_MSIN + index).padStart(10, '0')}`;
  const keys = createHash('sha256').update(imsi).digest('hex');
  const sim = { imsi, auth_algo: 'milenage', ki: keys.slice(0, 32), opc: keys.slice(32) };
  return { label: `nr-ue-${index + 1}`, type: 'ueransim', features: ['5g_sa'], ...sim };
}

const equipment: DemoEquipment = ({ jobs, archives }) => {
  if (!archives.includes('ueransim')) return undefined;
  return { resources: { modem: Array.from({ length: CROWD + jobs * UES_PER_JOB }, (_, index) => ue(index)) } };
};

export default equipment;
