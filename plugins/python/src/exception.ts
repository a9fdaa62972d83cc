import type { Signature } from './signature.js';

/** A place where osmo-gsm-tester's API is not cellrig's in snake case. */
export interface Exception {
  /** The objects that it concerns. */
  readonly on: (target: object) => boolean;
  /** As Python spells it. Without a name, it concerns all methods. */
  readonly name?: string;
  /** The attribute's value, or the function that serves as the method. */
  readonly member?: (target: never) => unknown;
  /** The parameters, where the method's source does not show them. */
  readonly signature?: Signature;
  readonly returnsTuple?: boolean;
  /** The class of its errors, in osmo_gsm_tester/_bridge/errors.py. */
  readonly raises?: string;
  /** It asks yes or no, and the driver throws `rejected` for "no, and waiting will not help". */
  readonly isQuestion?: boolean;
}

export const hasMethods =
  (...names: string[]) =>
  (target: object): boolean =>
    names.every((name) => typeof Reflect.get(target, name) === 'function');
