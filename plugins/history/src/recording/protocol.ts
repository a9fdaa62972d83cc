import type { Recording } from '@cellrig/history-db';
import type { Place } from '@cellrig/history-db/light';

/** In the recorder's environment, as CELLRIG_HISTORY. It may hold a password, which a command line would show to all. */
export interface Setup {
  readonly place: Place;
  readonly stateDir: string;
}

export interface Request {
  /** It is in the backlog too, unless that could not be written. */
  readonly recording: Recording;
  /** Asks what the history says of its result. */
  readonly wantsNotes: boolean;
}

/** One for each request, in their order. */
export interface Answer {
  readonly notes: readonly string[];
  readonly warnings: readonly string[];
  /** Why it is not recorded. */
  readonly error?: string;
}
