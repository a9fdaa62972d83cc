// What the runner and a guest, the process that runs a test's code, say to each other: one JSON object per line.
//
// On CALL_FD the guest sends requests and blocks for their replies. On EVENT_FD the runner tells it what happened
// meanwhile. Two descriptors let a guest with an event loop make synchronous calls.

export const CALL_FD = 3;
export const EVENT_FD = 4;

export interface WireError {
  readonly type: 'error';
  /** Set on the runner's errors, so that one that a test lets through is the same error again. */
  readonly id?: number;
  /** The same for the guest's errors. */
  readonly guestId?: number;
  readonly name: string;
  readonly message: string;
  readonly code?: string;
  readonly stack?: string;
}

/** Something that stays where it is. `object`, `function` and `promise` are the runner's, the other two the guest's. */
export interface WireHandle {
  readonly type: 'object' | 'function' | 'promise' | 'callback' | 'opaque';
  readonly id: number;
  /** The class of an `object`, or how an `opaque` reads in a log. */
  readonly text?: string;
}

export type Wire =
  | null
  | boolean
  | number
  | string
  | readonly Wire[]
  | { readonly type: 'undefined' }
  | { readonly type: 'number' | 'bigint' | 'bytes' | 'date'; readonly text: string }
  | { readonly type: 'regexp'; readonly source: string; readonly flags: string }
  | { readonly type: 'record'; readonly fields: Readonly<Record<string, Wire>> }
  | { readonly type: 'map' | 'set'; readonly items: readonly Wire[] }
  | WireError
  | WireHandle;

export type Outcome = { readonly value: Wire } | { readonly error: WireError };

/** Each is answered with a `Reply`. */
export type Request =
  | { readonly op: 'get'; readonly target: number; readonly name: string }
  | { readonly op: 'set'; readonly target: number; readonly name: string; readonly value: Wire }
  /** Calls a method, or without `name` the target itself. */
  | { readonly op: 'call'; readonly target: number; readonly name?: string; readonly args: readonly Wire[] }
  | { readonly op: 'keys' | 'describe'; readonly target: number }
  /** Asks for the sentence that says that the target lacks a member. */
  | { readonly op: 'explain'; readonly target: number; readonly name: string };

export type Reply = Outcome | { readonly member: 'method' | 'missing' };

/** Sent on CALL_FD too, and not answered. */
export type Notice =
  | ({ readonly op: 'return'; readonly id: number } & Outcome)
  /** The test's code has ended. The guest lives on, for callbacks. */
  | { readonly op: 'done'; readonly error?: WireError };

export type GuestEvent =
  | { readonly op: 'run'; readonly job: Wire }
  | ({ readonly op: 'settle'; readonly id: number } & Outcome)
  /** Answered by a `return` with the same `id`. */
  | { readonly op: 'invoke'; readonly id: number; readonly callback: number; readonly args: readonly Wire[] }
  /** The test has failed from outside. Answered by `done`, with the place where the test stood. */
  | { readonly op: 'abort'; readonly error: WireError };
