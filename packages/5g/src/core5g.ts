import {
  defineKind,
  runNodeSchema,
  types,
  z,
  type DataMapping,
  type Plmn,
  type Process,
  type RunNode,
  type Subscriber,
} from '@cellrig/core';
import type { Gnb } from './gnb.js';
import type { Subscription } from './subscription.js';
import { types5g, type Coverage, type Slice } from './values.js';

/** Values to lay over a config, mapping by mapping; or a function from the config's text to the text to use. */
export type ConfigEdit = DataMapping | ((text: string) => string | Promise<string>);

/** One program of a core network. */
export interface NetworkFunction {
  /** In lower case, as the standard abbreviates it: `amf`. */
  name(): string;
  running(): boolean;
  /** Resolves when the other functions can use it. */
  start(): Promise<void>;
  stop(): Promise<void>;
  restart(): Promise<void>;
  /** Takes effect at each start from now on. */
  editConfig(edit: ConfigEdit): void;
  /** Known once it has started. If it ends without `stop`, the test fails. */
  process(): Process;
}

export interface CoreSettings extends Coverage {
  readonly dnns?: readonly string[];
}

/** A 5G core network. */
export interface Core5g {
  /** Where gNBs reach the AMF. */
  addr(): string;
  /** The core's end of the UEs' tunnel. */
  tunAddr(): string;
  runNode(): RunNode;
  plmn(): Plmn;
  tac(): number;
  slices(): readonly Slice[];
  dnns(): readonly string[];

  /** Changes what the lab's files say, while the core is stopped. */
  configure(settings: CoreSettings): void;
  /** Before or after start. Adding an IMSI again replaces its subscription. */
  subscriberAdd(modem: Subscriber, subscription?: Subscription): Promise<void>;
  subscriberDelete(modem: Subscriber): Promise<void>;

  /** Resolves when gNBs can connect and UEs can get sessions. */
  start(): Promise<void>;
  stop(): Promise<void>;
  /** Whether all its functions run. */
  running(): boolean;
  gnbIsConnected(gnb: Gnb): boolean;

  /** The names for `networkFunction`. They include `amf`, `smf` and `upf`. */
  networkFunctions(): readonly string[];
  networkFunction(name: string): NetworkFunction;
  /** A command on the core's host, not launched yet. */
  prepareProcess(name: string, popenArgs: readonly string[]): Promise<Process>;
}

export const core5g = defineKind<Core5g>()({
  name: 'core5g',
  schema: z.object({
    type: types.str.describe('The driver of the 5G core network'),
    run_node: runNodeSchema.describe('Where the core runs; tenv.core5g() fills this in'),
    mcc: types.mcc.default('001').describe('The mobile country code'),
    mnc: types.mnc.default('01').describe('The mobile network code'),
    tac: types5g.tac.default(1).describe('The tracking area that the AMF serves'),
    slices: types5g.slices.default([{ sst: 1 }]).describe('The slices that the core serves'),
    dnns: z.array(types5g.dnn).min(1).default(['internet']).describe('The data networks; the first is the default'),
  }),
  defaultType: 'open5gs',
  defaultsSection: 'core5g',
  configSection: 'core5g',
});
