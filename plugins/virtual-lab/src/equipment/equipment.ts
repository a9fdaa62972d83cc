import type { LiteralMapping } from '@cellrig/core';

/** A part of the virtual lab's inventory. */
export interface Equipment {
  /** The plugins that drive it. It is left out unless all are installed. */
  readonly plugins: readonly string[];
  /** It is also left out unless the trial has these. */
  readonly archives?: readonly string[];
  /** Entries of resources.conf, by class: enough for this many combinations at once, and perhaps a crowd. */
  resources(jobs: number, withCrowd?: boolean): Readonly<Record<string, readonly LiteralMapping[]>>;
  /** Sections of defaults.conf. They replace those of earlier equipment. */
  readonly defaults?: LiteralMapping;
  /** More of them, for a demo in which every suite asks for that class. */
  readonly preferences?: { readonly resourceClass: string; readonly defaults: LiteralMapping };
}

export const times = <T>(count: number, make: (index: number) => T): T[] =>
  Array.from({ length: count }, (_, index) => make(index));
