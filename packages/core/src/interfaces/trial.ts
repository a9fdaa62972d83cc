/** An unpacked archive of a trial: a directory with `bin/` and `lib/`. */
export interface Sysroot {
  readonly name: string;
  readonly dir: string;
  /** Changes whenever the content does. */
  readonly digest: string;
}

/** The build under test. */
export interface Trial {
  readonly dir: string;
  has(name: string, runLabel?: string): boolean;
  /** Unpacks `NAME.*tgz` on first use; with a run label, the one in that subdirectory. */
  sysroot(name: string, runLabel?: string): Promise<Sysroot>;
}
