import type { RunNode } from '../../interfaces/run-node.js';
import type { AuthAlgo } from '../value-types.js';
import type { Enb } from './enb.js';
import type { Subscriber } from '../modem/modem.js';
import type { Process } from '../../interfaces/process.js';

/** An LTE core network. */
export interface Epc {
  addr(): string;
  /** The core's end of the UEs' tunnel. */
  tunAddr(): string;
  runNode(): RunNode;

  /** Resolves to the subscriber's phone number. */
  subscriberAdd(modem: Subscriber, msisdn?: string, algoStr?: AuthAlgo): Promise<string>;
  /** Resolves when eNodeBs can connect. */
  start(): Promise<void>;
  stop(): Promise<void>;
  running(): boolean;
  enbIsConnected(enb: Enb): boolean;
  /** A command on the core's host, not launched yet. */
  prepareProcess(name: string, popenArgs: readonly string[]): Promise<Process>;
}
