import type { Arfcn, IpAddress } from '../resources/addresses.js';
import type { RunNode } from './run-node.js';
import type { LiteralMapping } from '../tree/tree.js';
import type { Bts } from '../cellular/bts/bts.js';
import type { Enb } from '../cellular/lte/enb.js';
import type { Epc } from '../cellular/lte/epc.js';
import type { Modem } from '../cellular/modem/modem.js';

/**
 * The methods of `tenv` that make things. A plugin adds its own:
 *
 *     declare module '@cellrig/core' {
 *       interface Factories {
 *         attenuator(specifics?: LiteralMapping): Promise<Attenuator>;
 *       }
 *     }
 */
export interface Factories {
  ipAddress(specifics?: LiteralMapping): Promise<IpAddress>;
  arfcn(specifics?: LiteralMapping): Promise<Arfcn>;
  runNode(specifics?: LiteralMapping): Promise<RunNode>;
  bts(specifics?: LiteralMapping): Promise<Bts>;
  modem(specifics?: LiteralMapping): Promise<Modem>;
  enb(specifics?: LiteralMapping): Promise<Enb>;
  /** The core network that `config.epc.type` names, on the given run node or the next reserved one. */
  epc(runNode?: RunNode): Promise<Epc>;
}
