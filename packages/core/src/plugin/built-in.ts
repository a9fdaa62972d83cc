import { arfcn, ipAddress } from '../resources/addresses.js';
import { bts } from '../cellular/bts/class.js';
import { enb, epc } from '../cellular/lte/kinds.js';
import { modem } from '../cellular/modem/class.js';
import { powerSupply } from '../resources/power-supply.js';
import { host, runNode } from '../interfaces/run-node.js';
import type { DriverKind } from '../interfaces/definitions.js';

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
