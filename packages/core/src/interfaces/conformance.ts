import type { LiteralMapping } from '../tree/tree.js';
import type { Context } from './context.js';

/** What starting, being up and stopping mean for one interface. The test kit puts drivers through them. */
export interface ConformanceSubject {
  /** For messages. */
  readonly names: Readonly<Record<'start' | 'state' | 'stop', string>>;
  /** Whether the interface promises the new state by the time that a call resolves. */
  readonly isPrompt: boolean;
  /** Whether `start` has to reject on equipment that cannot start. Default: `isPrompt`. */
  readonly awaitsReadiness?: boolean;
  readonly start: () => Promise<void>;
  readonly isUp: () => boolean | Promise<boolean>;
  readonly stop: () => Promise<void>;
}

/** Makes a driver from its settings. `makePeer` runs the rig's `peer`, if it has one. */
export type ConformanceSuite = (
  context: Context,
  conf: LiteralMapping,
  makePeer?: <Peer>(device: unknown) => Promise<Peer>,
) => Promise<ConformanceSubject>;
