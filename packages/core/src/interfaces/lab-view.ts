import type { z } from 'zod';
import type { StateStore } from '../state/state-store.js';
import type { DataMapping } from '../tree/tree.js';
import type { ConfigSection, Fragment } from './definitions.js';

/** Who has and who awaits a lab's equipment. It holds no secret, but notes and causes are other people's text. */
export interface LabSurvey {
  readonly entries: readonly {
    readonly class: string;
    readonly label: string;
    readonly state: 'free' | 'held' | 'offline';
    /** `sms:sysmo (jenkins@main-unit, pid 4711)`. An offline entry has one too while it is repaired, or a run has yet to let go. */
    readonly holder?: string;
    /** What the person said who holds it or took it offline. */
    readonly note?: string;
    /** What its driver or check has found. An entry that has this and is not offline goes last among its equals. */
    readonly trouble?: string;
  }[];
  /** In the order of the queue. */
  readonly waiting: readonly {
    /** The combination. */
    readonly name: string;
    /** `jenkins@main-unit` */
    readonly owner: string;
    /** Milliseconds since 1970. */
    readonly since: number;
    readonly priority: number;
    /** How many entries of each class. */
    readonly wants: Readonly<Record<string, number>>;
  }[];
}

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
  survey(store: StateStore): Promise<LabSurvey>;
}
