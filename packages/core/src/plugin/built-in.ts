import { arfcn, ipAddress } from '../resources/addresses.js';
import { bts } from '../resources/bts.js';
import { enb, epc } from '../resources/lte.js';
import { modem } from '../resources/modem.js';
import { powerSupply } from '../resources/power-supply.js';
import { host, runNode } from '../resources/run-node.js';
import type { DriverKind } from './definitions.js';

export const CORE = '@cellrig/core';

/** The kinds that core defines the interfaces of. Their drivers are plugins. */
export const BUILT_IN_KINDS: readonly DriverKind[] = [
  ipAddress,
  arfcn,
  runNode,
  // Before bts, whose settings hold its own.
  powerSupply,
  bts,
  modem,
  enb,
  epc,
  host,
];
