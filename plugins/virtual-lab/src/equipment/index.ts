import type { Equipment } from './equipment.js';
import { addresses, baseStations, phones } from './gsm.js';
import { lte, runNodes, throughput } from './lte.js';
import { ofonoModems } from './ofono.js';

/** In the order of resources.conf, where a suite gets the first entry that fits. */
export const EQUIPMENT: readonly Equipment[] = [
  addresses,
  baseStations,
  phones,
  ofonoModems,
  runNodes,
  throughput,
  lte,
];
