import type { LiteralMapping } from '../tree/tree.js';
import type { IpAddress } from './ip-address.js';
import type { RunNode } from './run-node.js';

/**
 * The methods of `tenv` that plugins bring. A plugin declares its own:
 *
 *     declare module '@cellrig/core' {
 *       interface Factories {
 *         attenuator(specifics?: LiteralMapping): Promise<Attenuator>;
 *       }
 *     }
 */
export interface Factories {
  ipAddress(specifics?: LiteralMapping): Promise<IpAddress>;
  runNode(specifics?: LiteralMapping): Promise<RunNode>;
}
