import { CellrigError, z, type Modem, type Plmn, type Subscriber, type Terminal } from '@cellrig/core';
import type { Gnb } from './gnb.js';
import { checked, types5g, type Slice } from './values.js';

/** What is left out is the network's choice. */
export interface SessionRequest {
  readonly dnn?: string;
  readonly slice?: Slice;
}

/** A PDU session, as the network has granted it. A UE may not know a DNN that it did not ask for. */
export interface PduSession extends SessionRequest {
  readonly id: number;
  readonly addr: string;
  /** The session's highest rates, in bit/s. */
  readonly downlink?: number;
  readonly uplink?: number;
}

export interface RegistrationOptions {
  /** The slices to ask for. Default: those that the gNB offers. */
  readonly slices?: readonly Slice[];
  /** The sessions to establish after each registration. Default: one, of the network's choice. */
  readonly sessions?: readonly SessionRequest[];
}

/** The capability `standalone`: what a modem with the feature `5g_sa` can do. */
export interface Standalone {
  /** Switches on and starts to register. Wait for `isRegistered`, or for `isAttached` to have the sessions too. */
  connect(gnb: Gnb, options?: RegistrationOptions): Promise<void>;
  /** Deregisters and switches off. */
  disconnect(): Promise<void>;
  /** Deregisters without switching off, and starts to register again. Resolves when the network has let it go. */
  reregister(): Promise<void>;
  /** Throws `rejected`, with the cause, once the network has refused the UE: that ends a wait at once. */
  isRegistered(mccMnc?: Plmn): boolean;
  /** Whether the sessions of `connect` can carry packets. Throws `rejected` once the network has refused one. */
  isAttached(): boolean;
  /** False while it is idle. */
  isRrcConnected(): boolean;

  sessions(): Promise<PduSession[]>;
  /** Resolves when the session can carry packets: those that are sent from its address. */
  sessionEstablish(request?: SessionRequest): Promise<PduSession>;
  sessionRelease(id: number): Promise<void>;
}

/** A modem with the feature `5g_sa`. Its first session has the default route of its namespace. */
export type Ue5g = Standalone &
  Omit<Terminal, keyof Standalone> &
  Pick<Modem, 'getAssignedAddr' | 'netns' | 'runNode' | 'runNetnsWait' | 'getCounter'>;

export function asUe5g(device: Terminal): Ue5g {
  if (device.capabilities?.().includes('standalone')) return device as Terminal & Ue5g;
  throw new CellrigError(
    'unsupported',
    `the driver of ${device.label()} has no 5G standalone, so it is no 5g_sa modem`,
  );
}

const request = z.strictObject({ dnn: types5g.dnn.optional(), slice: types5g.slice.optional() });
// TS 24.007 11.2.3.1b: a session's identity is from 1 to 15.
const options = z.strictObject({ slices: types5g.slices.optional(), sessions: z.array(request).max(15).optional() });

export const checkedRequest = (ue: Subscriber, value: SessionRequest): SessionRequest =>
  checked(`a session of ${ue.label()}`, request, value);

export const checkedOptions = (ue: Subscriber, value: RegistrationOptions): RegistrationOptions =>
  checked(`connect() of ${ue.label()}`, options, value);
