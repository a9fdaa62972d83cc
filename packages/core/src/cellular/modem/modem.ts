import type { RunNode } from '../../interfaces/run-node.js';
import type { Attenuation } from './attenuation.js';
import type { CallHolding, Dtmf, Speech } from './in-call.js';
import type { Sms } from './sms.js';
import type { AuthAlgo } from '../value-types.js';
import type { Enb } from '../lte/enb.js';
import type { Process } from '../../interfaces/process.js';

/** Country code and network code, as text: `01` and `001` are different networks. */
export type Plmn = readonly [mcc: string, mnc: string];

/** A SIM, as a subscriber database sees it. */
export interface Subscriber {
  label(): string;
  imsi(): string;
  ki(): string | undefined;
  opc(): string | undefined;
  authAlgo(): AuthAlgo | undefined;
  apnIpaddr(): string | undefined;
  /** From the lab's counter, unless a test sets another. */
  msisdn(): string;
  setMsisdn(msisdn: string): void;
  /** Changes the key that `ki()` reports, and so what a database is told. The SIM keeps its own. */
  setKi(ki: string): void;
}

export interface Messaging {
  /** Sends a message whose text is unique in the test and contains the tokens. */
  smsSend(to: Subscriber | string, ...tokens: string[]): Promise<Sms>;
  /** Sends exactly this text. */
  smsSendText(to: Subscriber | string, text: string): Promise<Sms>;
  smsWasReceived(sms: Sms): boolean;
}

export interface Ussd {
  /** Resolves to the network's answer. */
  ussdSend(command: string): Promise<string>;
}

export type CallState = 'dialing' | 'alerting' | 'incoming' | 'waiting' | 'active' | 'held' | 'disconnected';

export interface Calling {
  /** Resolves to the call's id once the call is under way. */
  callDial(to: Subscriber | string): Promise<string>;
  /** Resolves to the id of a ringing call from that caller. */
  callWaitIncoming(caller: Subscriber | string, timeout?: number): Promise<string>;
  /** Like `callWaitIncoming`, and content with a call that is still being set up. */
  callWaitDialing(caller: Subscriber | string, timeout?: number): Promise<string>;
  callAnswer(callId: string): Promise<void>;
  callHangup(callId: string): Promise<void>;
  callIdList(): string[];
  callState(callId: string): CallState;
  callIsActive(callId: string): boolean;
  emergencyNumbers(): Promise<string[]>;
}

export type ContextProtocol = 'ip' | 'ipv6' | 'dual';

export interface PdpContexts {
  attach(allowRoaming?: boolean): Promise<void>;
  detach(): Promise<void>;
  isAttached(): boolean;
  /** Resolves to the context's id. */
  activateContext(apn?: string, user?: string, pwd?: string, protocol?: ContextProtocol): Promise<string>;
  deactivateContext(ctxId: string): Promise<void>;
  /** Moves the context's interface into the modem's network namespace, with its address and a default route. */
  setupContextDataPlane(ctxId: string): Promise<void>;
}

/** An address in a network namespace, however the device came by it. */
export interface DataPlane {
  getAssignedAddr(ipv6?: boolean): string | undefined;
  netns(): string;
  /** Where the namespace is; undefined on the main unit. */
  runNode(): RunNode | undefined;
  /** Runs a command in the namespace to its end. */
  runNetnsWait(name: string, popenArgs: readonly string[]): Promise<Process>;
}

export interface PacketData extends PdpContexts, DataPlane {}

export interface LteTerminal {
  readonly numCarriers: number;
  isRrcConnected(): boolean;
  getCounter(counterName: string): number | Promise<number>;
  /** Checks a recorded metric against a limit. Resolves to a line that says so, and rejects when it is missed. */
  verifyMetric(
    value: number,
    operation?: string,
    metric?: string,
    criterion?: string,
    window?: number,
  ): Promise<string>;
}

/** What a terminal can be told to connect to. A technology adds its own by augmenting this. */
export interface Networks {
  plmn: Plmn;
  enb: Enb;
}

export type Network = Networks[keyof Networks];

/** What a terminal may be able to do, by name. A technology adds its own by augmenting this. */
export interface Capabilities {
  messaging: Messaging;
  ussd: Ussd;
  calling: Calling;
  speech: Speech;
  callHolding: CallHolding;
  dtmf: Dtmf;
  attenuation: Attenuation;
  pdpContexts: PdpContexts;
  dataPlane: DataPlane;
  lte: LteTerminal;
}

/** The least that a modem's driver makes: a device with a SIM that joins a network. */
export interface Terminal extends Subscriber {
  /** The same as `label`. */
  name(): string;
  features(): readonly string[];
  /** Switches on and starts to register: with that network or station, or with any. Wait for `isRegistered`. */
  connect(network?: Network): Promise<void>;
  /** Detaches and switches the radio off. */
  disconnect(): Promise<void>;
  /** Throws `rejected`, with the cause, once the network has refused the modem: that ends a wait at once. */
  isRegistered(mccMnc?: Plmn): boolean;
  /** Manufacturer, model and the like. */
  info(): Promise<Readonly<Record<string, string>>>;
  logInfo(): Promise<void>;
  /** Its capabilities beyond those of `Modem`, which show in the methods that it has. */
  capabilities?(): readonly (keyof Capabilities)[];
}

/** A terminal that is known to have these capabilities. */
export type TerminalWith<Name extends keyof Capabilities> = Terminal & AllOf<Capabilities[Name]>;

type AllOf<Union> = (Union extends unknown ? (part: Union) => void : never) extends (all: infer All) => void
  ? All
  : never;

/** A phone or a data modem. What a device cannot do fails with the code `unsupported`. */
export interface Modem extends Terminal, Messaging, Ussd, Calling, PacketData, LteTerminal {}
