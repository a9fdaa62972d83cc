import type { Plmn } from '../codec/identity.js';

export type Registration =
  | { readonly state: 'off' | 'searching' | 'denied' }
  | { readonly state: 'registered'; readonly plmn: Plmn; readonly lac: number; readonly cellId: number };

export interface Call {
  readonly id: number;
  readonly direction: 'outgoing' | 'incoming';
  readonly number: string;
  readonly state: 'dialing' | 'alerting' | 'incoming' | 'waiting' | 'active' | 'disconnected';
  /** TS 24.008 10.5.4.11 */
  readonly cause?: number;
}

export interface UssdText {
  readonly text: string;
  /** The network waits for an answer. */
  readonly open: boolean;
}

export interface PhoneEvents {
  registration: [Registration];
  tpdu: [tpdu: Uint8Array, serviceCentre: string];
  ussd: [UssdText];
  call: [Call];
}

/** What the AT front needs of a `Handset`: the MT of TS 27.007 1. */
export interface Phone {
  readonly imsi: string;
  readonly imei: string;
  readonly registration: Registration;
  readonly calls: readonly Call[];
  serviceCentre: string;

  register(plmn?: Plmn): void;
  switchOff(): Promise<void>;
  scan(): Promise<readonly Plmn[]>;
  /** Resolves to the message's reference. */
  submitTpdu(tpdu: Uint8Array, serviceCentre?: string): Promise<number>;
  ussd(text: string): Promise<UssdText>;
  cancelUssd(): void;
  dial(number: string): Call;
  answer(id: number): void;
  hangUp(id: number): void;

  on(event: 'registration', listener: (...args: PhoneEvents['registration']) => void): unknown;
  on(event: 'tpdu', listener: (...args: PhoneEvents['tpdu']) => void): unknown;
  on(event: 'ussd', listener: (...args: PhoneEvents['ussd']) => void): unknown;
  on(event: 'call', listener: (...args: PhoneEvents['call']) => void): unknown;
}
