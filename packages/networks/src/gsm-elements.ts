import type { AuthAlgo, Bts, BtsController, Factories, Plmn, Subscriber } from '@cellrig/core';

/** A node of the core network. Its settings are made before it starts. */
export interface NetworkElement {
  addr(): string;
  /** Resolves when its clients can connect. */
  start(): Promise<void>;
  stop(): Promise<void>;
  running(): boolean;
}

export interface Hlr extends NetworkElement {
  subscriberAdd(modem: Subscriber, msisdn?: string, algoStr?: AuthAlgo): Promise<unknown>;
  subscriberDelete(modem: Subscriber): Promise<void>;
}

export interface Msc extends NetworkElement {
  mccMnc(): Plmn;
  setAuthentication(required?: boolean): void;
  setEncryption(ciphers: string | readonly string[]): void;
  setEmergencyCallMsisdn(msisdn: string): void;
  subscriberAttached(...modems: readonly Subscriber[]): Promise<boolean>;
  timesRejected(modem: Subscriber): number;
}

export interface Bsc extends NetworkElement, BtsController {
  setEncryption(ciphers: string | readonly string[]): void;
  btsAdd(bts: Bts): void;
  waitForBts(bts: Bts): Promise<void>;
}

/** What `startGsmNetwork` asks of `tenv`. A plugin may offer any of them, and the lab's `factories` chooses. */
export interface GsmFactories {
  hlr(): Promise<Hlr>;
  stp(): Promise<NetworkElement>;
  mgw(): Promise<NetworkElement>;
  msc(hlr: Hlr, mgw: NetworkElement, stp: NetworkElement): Promise<Msc>;
  bsc(msc: Msc, mgw: NetworkElement, stp: NetworkElement): Promise<Bsc>;
}

/** What a factory makes: the type that a plugin declares for it, if the test imports one, and else the neutral one. */
export type Made<Name extends keyof GsmFactories> =
  Factories extends Record<Name, (...args: never[]) => Promise<infer Own>>
    ? Own
    : Awaited<ReturnType<GsmFactories[Name]>>;
