import type { z } from 'zod';
import type { StateStore } from '../state/state-store.js';
import type { DataMapping } from '../tree/tree.js';
import type { ConfigSection, Fragment } from './definitions.js';

/** A lab, as a plugin's commands and reporters see it. */
export interface LabView {
  /** Holds main.conf. Relative paths in the lab's settings start here. */
  readonly dir: string;
  readonly stateDir: string;
  readonly trialDir: string;
  /** The plugin's defaults, then defaults.conf. */
  config<Schema extends Fragment>(section: ConfigSection<Schema>): z.output<Schema>;
  /** The entries of resources.conf by class, with their secrets masked. */
  inventory(): Readonly<Record<string, readonly DataMapping[]>>;
  /** The caller closes it. */
  openStore(): Promise<StateStore>;
}
