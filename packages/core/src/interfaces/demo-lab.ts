import type { Logger } from '../base/logger.js';
import type { LiteralMapping } from '../tree/tree.js';

/** What a plugin adds to the demo's lab. Its addresses are on the loopback of the demo's private network. */
export interface DemoPart {
  /** Entries of resources.conf, by class. They come after the demo's own. */
  readonly resources?: Readonly<Record<string, readonly LiteralMapping[]>>;
  /** Sections of defaults.conf. */
  readonly defaults?: LiteralMapping;
  /** Searched after the stock ones. */
  readonly suitesDirs?: readonly string[];
  readonly scenariosDirs?: readonly string[];
  /** What `cellrig demo` runs after the stock suites, when the user names nothing. */
  readonly combinations?: readonly string[];
}

/** Gives enough for `jobs` combinations at once; nothing, if the trial or the plugins cannot serve it. */
export type DemoEquipment = (request: Pick<DemoRequest, 'jobs' | 'plugins' | 'archives'>) => DemoPart | undefined;

export interface DemoRequest {
  /** A directory that the lab may keep files in. Parallel demos share it. */
  readonly cacheDir: string;
  /** The package names of the installed plugins. */
  readonly plugins: readonly string[];
  /** The names of the trial's archives, and of those whose programs are on PATH. */
  readonly archives: readonly string[];
  /** By the name of an archive that is in neither place: what PATH lacks, and how to get it. */
  readonly remedies?: Readonly<Record<string, string>>;
  /** Searched before the stock suites. */
  readonly suitesDirs: readonly string[];
  /** The combinations that the user asked for. Undefined leaves the choice to the lab. */
  readonly combinations: readonly string[] | undefined;
  /** The user has named a file with more of them. */
  readonly hasSuitesFile?: boolean;
  /** How many combinations may run at once. */
  readonly jobs: number;
  /** The value of `--speed`. */
  readonly speed?: number;
  /** What the installed plugins add. */
  readonly equipment?: readonly DemoEquipment[];
  readonly log: Logger;
}

export interface ClockRequest extends Pick<DemoRequest, 'cacheDir' | 'archives' | 'log'> {
  readonly speed: number;
  /** Resolves to a directory with the files of a Debian package, which is downloaded once. */
  debianPackage(name: string): Promise<string>;
}

/** A clock that showed the real time at `epoch`, in milliseconds since 1970, and runs `speed` times faster. */
export interface FastClock {
  readonly speed: number;
  readonly epoch: number;
  /** The libraries and the variables that put a program on it. */
  readonly preload: readonly string[];
  readonly env: Readonly<Record<string, string>>;
  /** The trial's archives whose programs have to follow it. They are inspected before the first test. */
  readonly archives: readonly string[];
}

export interface DemoClock {
  readonly clock: FastClock;
  /** A command that prepares the private network for it, and then runs the rest of its arguments. May be empty. */
  readonly enter: readonly string[];
}

/** The lab that `cellrig demo` runs on. */
export interface DemoLab {
  /** Resolves to a command that runs the rest of its arguments in a new private network, as a child of this process. */
  network(request: Pick<DemoRequest, 'cacheDir' | 'log'>): Promise<string[]>;
  /** Writes the lab's files, and resolves to its main.conf. Its addresses exist only in that network. */
  mainConf(request: DemoRequest): Promise<string>;
  /** The archives that the chosen combinations use, where the lab knows that. */
  archivesFor?(request: Pick<DemoRequest, 'combinations' | 'suitesDirs'>): readonly string[] | undefined;
  /** Starts the clock of `--speed`, which lasts as long as this process. */
  clock?(request: ClockRequest): Promise<DemoClock>;
}
