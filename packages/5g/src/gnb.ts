import { defineResourceClass, runNodeSchema, types, z, type Plmn } from '@cellrig/core';
import type { Core5g } from './core5g.js';
import { types5g, type Coverage, type Slice } from './values.js';

/** How a UE in software reaches a gNB. */
export interface RadioLink {
  /** `rf` for a real radio, or the name of a simulation. A UE refuses one that it does not speak. */
  readonly type: string;
  /** Where a simulation listens. */
  readonly addr?: string;
}

/** A 5G base station. Its PLMN, TAC and slices are the core's, unless the lab or the test sets them. */
export interface Gnb {
  label(): string;
  /** Its end of N2 and N3. */
  addr(): string;
  /** These four are known once it has started. */
  id(): number;
  plmn(): Plmn;
  tac(): number;
  slices(): readonly Slice[];

  /** Changes what the lab's files say, while the gNB is stopped. */
  configure(settings: Coverage): void;
  /** Resolves when the AMF has accepted it. Rejects with `rejected`, and the cause, when the AMF refuses. */
  start(core: Core5g): Promise<void>;
  stop(): Promise<void>;
  running(): boolean;
  radioLink(): RadioLink;

  /** The gNB's own numbers for the UEs that are connected to it. */
  ueIds(): Promise<number[]>;
  /** Releases one connected UE, or all, and resolves when they are gone. They stay registered, and keep their sessions. */
  releaseToIdle(ueId?: number): Promise<void>;
  /** Why an idle UE cannot come back through this gNB, for one that has that flaw. Known once it has started. */
  whyIdleIsFinal(): string | undefined;
}

export const gnb = defineResourceClass<Gnb>()({
  name: 'gnb',
  schema: z.object({
    label: types.str.optional().describe('A name for logs and scenarios'),
    type: types.str.describe('The driver'),
    run_node: runNodeSchema.describe('Where the gNB runs; its run_addr is the address of N2 and N3'),
    id: types.uint.max(0xffffffff).optional().describe('The gNB ID; the last three bytes of run_addr if left out'),
    mcc: types.mcc.optional().describe("The mobile country code; the core's if left out"),
    mnc: types.mnc.optional().describe("The mobile network code; the core's if left out"),
    tac: types5g.tac.optional().describe("The tracking area; the core's if left out"),
    slices: types5g.slices.optional().describe("The slices that the cell offers; the core's if left out"),
  }),
  defaultsSection: 'gnb',
  configSection: 'gnb',
  identity: [],
});
