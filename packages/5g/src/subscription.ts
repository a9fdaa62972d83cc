import { CellrigError, types, z, type AuthAlgo, type Subscriber } from '@cellrig/core';
import { checked, types5g, type Slice } from './values.js';

/** The highest rates in bit/s. Default: 1 Gbit/s each. */
export interface Rates {
  readonly downlink?: number;
  readonly uplink?: number;
}

/** The default QoS flow of a session, and the session's highest rates. */
export interface Qos extends Rates {
  /** The 5QI, or in LTE the QCI. Default: 9. */
  readonly index?: number;
  /** The allocation and retention priority, from 1 (highest) to 15. Default: 8. */
  readonly priority?: number;
}

export interface DataNetwork {
  /** The DNN. */
  readonly name: string;
  readonly qos?: Qos;
  /** A fixed address for the UE. */
  readonly ipv4?: string;
}

export interface SubscribedSlice extends Slice {
  /** The first is the default. Default: all of the core's. */
  readonly dnns?: readonly DataNetwork[];
}

/** What a subscriber may use. The rates are for all its sessions together. */
export interface Subscription extends Rates {
  /** Default: all of the core's. */
  readonly slices?: readonly SubscribedSlice[];
}

const rate = z.number().min(1000).optional();
const rates = { downlink: rate, uplink: rate };
const dataNetwork = z.strictObject({
  name: types5g.dnn,
  qos: z
    .strictObject({ ...rates, index: z.int().min(1).max(254).optional(), priority: z.int().min(1).max(15).optional() })
    .optional(),
  ipv4: types.ipv4.optional(),
});
const subscription = z.strictObject({
  ...rates,
  slices: z
    .array(types5g.slice.extend({ dnns: z.array(dataNetwork).min(1).optional() }))
    .min(1)
    .max(8)
    .optional(),
});

export function checkedSubscription(subscriber: Subscriber, value: Subscription): Subscription {
  return checked(`the subscription of ${subscriber.label()}`, subscription, value);
}

/** A SIM's keys, for a program that knows only Milenage. `user` names that program. */
export function milenageKeys(
  user: string,
  subscriber: Pick<Subscriber, 'label' | 'ki' | 'opc' | 'authAlgo'>,
  algo: AuthAlgo = subscriber.authAlgo() ?? 'milenage',
): { readonly ki: string; readonly opc: string } {
  const refuse = (reason: string): never => {
    throw new CellrigError('invalid', `${user} cannot take ${subscriber.label()}: ${reason}`);
  };
  if (algo !== 'milenage') refuse(`its auth_algo must be milenage, not ${algo}`);
  return {
    ki: types.ki.safeParse(subscriber.ki()).data ?? refuse('it needs a ki of 32 hexadecimal digits'),
    opc: types.opc.safeParse(subscriber.opc()).data ?? refuse('it needs an opc of 32 hexadecimal digits'),
  };
}
