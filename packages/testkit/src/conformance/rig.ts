import type { LiteralMapping } from '@cellrig/core';
import type { Invocation } from '../lab/cellrig.js';

export type ConformanceKind = 'bts' | 'modem' | 'enb' | 'epc' | 'power_supply' | 'host';

/** A driver, and the equipment to check it on. */
export interface ConformanceRig extends Omit<Invocation, 'cwd'> {
  /** One of core's kinds, or one that a plugin has a suite for. */
  readonly kind: ConformanceKind | (string & {});
  /** The settings of equipment that works, as in resources.conf. */
  readonly working: LiteralMapping;
  /** Valid settings of equipment that cannot start. */
  readonly broken: LiteralMapping;
  /** Plugins beyond the installed ones, such as the package under test. */
  readonly plugins?: readonly string[];
  /**
   * The text of a module that default-exports `async (tenv, device) => peer`. It starts what the device talks to: for
   * a `bts` a BSC (default: a stand-in), for a `modem` its network or eNodeB (default: any), for an `enb` a core.
   */
  readonly peer?: string;
  /** What `peer` takes from `tenv`, as in resources.conf. */
  readonly resources?: Readonly<Record<string, readonly LiteralMapping[]>>;
  /** The directory of the trial. Default: an empty one. */
  readonly trial?: string;
  /** Whether to run in the private network of `cellrig demo`, which takes @cellrig/virtual-lab. */
  readonly demo?: boolean;
  /** Seconds for each step. Default: 60. */
  readonly timeout?: number;
  /** What only the rig can see: a phrase for each thing that is still on, such as a program on another machine. */
  readonly leftBehind?: () => readonly string[] | Promise<readonly string[]>;
}

/** The tests that a driver is put through, in order. */
export const EXERCISES = ['start', 'stop twice', 'failure during start', 'end during start'] as const;

/** One test, as it is handed to the runner's process. */
export interface Order {
  readonly exercise: (typeof EXERCISES)[number];
  readonly kind: ConformanceRig['kind'];
  readonly conf: LiteralMapping;
  /** The path of the rig's `peer`. */
  readonly peerModule?: string;
  readonly timeout: number;
}

/** A `peer` for a base station: the trial's osmo-bsc. It takes @cellrig/osmo-core and five `ip_address`. */
export const OSMO_BSC_PEER = `export default async function (tenv, bts) {
  const [hlr, stp, mgw] = [await tenv.hlr(), await tenv.stp(), await tenv.mgw()];
  const bsc = await tenv.bsc(await tenv.msc(hlr, mgw, stp), mgw, stp);
  bsc.btsAdd(bts);
  await bsc.start();
  return bsc;
}`;
