import { CellrigError } from '../../base/errors.js';
import type { Context } from '../../interfaces/context.js';
import type { Enb } from '../lte/enb.js';
import type { Logger } from '../../base/logger.js';
import type { CallState, ContextProtocol, Modem, Plmn, Subscriber } from './modem.js';
import type { Process } from '../../interfaces/process.js';
import type { AuthAlgo } from '../../schema/value-types.js';
import type { ModemConf } from './class.js';
import type { RunNode } from '../../interfaces/run-node.js';
import { Sms } from './sms.js';

export interface Call {
  readonly id: string;
  readonly state: CallState;
  /** The other party's number, once known. */
  readonly number?: string;
}

const numberOf = (party: Subscriber | string): string => (typeof party === 'string' ? party : party.msisdn());

/**
 * What all modems share: the SIM's data, and the bookkeeping of messages and calls. A driver implements the three
 * abstract methods and overrides those of the services that its device has.
 */
export abstract class BaseModem<Conf extends ModemConf = ModemConf> implements Modem {
  readonly numCarriers: number = 1;
  protected readonly log: Logger;
  #ki: string | undefined;
  #msisdn = '';
  readonly #inbox: string[] = [];

  constructor(
    protected readonly context: Context,
    protected readonly conf: Conf,
  ) {
    this.#ki = conf.ki;
    this.log = context.log.child(conf.label ?? conf.type);
  }

  abstract connect(network?: Plmn | Enb): Promise<void>;
  abstract disconnect(): Promise<void>;
  abstract isRegistered(mccMnc?: Plmn): boolean;

  label(): string {
    return this.conf.label ?? `${this.conf.type} modem`;
  }

  name(): string {
    return this.label();
  }

  features(): readonly string[] {
    return this.conf.features;
  }

  info(): Promise<Readonly<Record<string, string>>> {
    return Promise.resolve({ Model: this.conf.type });
  }

  async logInfo(): Promise<void> {
    this.log.log(await this.info());
  }

  imsi(): string {
    if (this.conf.imsi === undefined)
      throw new CellrigError('invalid', `${this.label()} has no imsi in resources.conf`);
    return this.conf.imsi;
  }

  ki(): string | undefined {
    return this.#ki;
  }

  setKi(ki: string): void {
    this.context.conceal(ki);
    this.#ki = ki;
  }

  opc(): string | undefined {
    return this.conf.opc;
  }

  authAlgo(): AuthAlgo | undefined {
    return this.conf.auth_algo;
  }

  apnIpaddr(): string | undefined {
    return this.conf.apn_ipaddr;
  }

  msisdn(): string {
    return this.#msisdn;
  }

  setMsisdn(msisdn: string): void {
    this.#msisdn = msisdn;
  }

  smsSend(to: Subscriber | string, ...tokens: string[]): Promise<Sms> {
    return this.smsSendText(to, Sms.unique(this.context, this.msisdn(), numberOf(to), ...tokens).msg);
  }

  async smsSendText(to: Subscriber | string, text: string): Promise<Sms> {
    this.log.log(`sending to ${numberOf(to)}: ${JSON.stringify(text)}`);
    await this.submitSms(numberOf(to), text);
    return new Sms(this.msisdn(), numberOf(to), text);
  }

  smsWasReceived(sms: Sms): boolean {
    return this.#inbox.some((text) => sms.matches(text));
  }

  /** Resolves when the network has taken the message. */
  protected submitSms(_number: string, _text: string): Promise<void> {
    return this.unsupported('SMS');
  }

  /** For the driver to call with each message that arrives. */
  protected smsArrived(from: string, text: string): void {
    this.log.log(`received from ${from}: ${JSON.stringify(text)}`);
    this.#inbox.push(text);
  }

  ussdSend(_command: string): Promise<string> {
    return this.unsupported('USSD');
  }

  callDial(to: Subscriber | string): Promise<string> {
    this.log.log(`dialling ${numberOf(to)}`);
    return this.dial(numberOf(to));
  }

  callWaitIncoming(caller: Subscriber | string, timeout = 60): Promise<string> {
    return this.#waitForCall(numberOf(caller), ['incoming', 'waiting'], timeout);
  }

  callWaitDialing(caller: Subscriber | string, timeout = 60): Promise<string> {
    return this.#waitForCall(numberOf(caller), ['dialing', 'incoming', 'waiting'], timeout);
  }

  callIdList(): string[] {
    return this.calls().map(({ id }) => id);
  }

  callState(callId: string): CallState {
    return this.calls().find(({ id }) => id === callId)?.state ?? 'disconnected';
  }

  callIsActive(callId: string): boolean {
    return this.callState(callId) === 'active';
  }

  emergencyNumbers(): Promise<string[]> {
    return Promise.resolve([this.conf.emergency_call_msisdn ?? '112']);
  }

  /** The calls that exist now. */
  protected calls(): readonly Call[] {
    return [];
  }

  protected dial(_number: string): Promise<string> {
    return this.unsupported('calls');
  }

  callAnswer(_callId: string): Promise<void> {
    return this.unsupported('calls');
  }

  callHangup(_callId: string): Promise<void> {
    return this.unsupported('calls');
  }

  attach(_allowRoaming?: boolean): Promise<void> {
    return this.unsupported('GPRS');
  }

  detach(): Promise<void> {
    return this.unsupported('GPRS');
  }

  isAttached(): boolean {
    return this.unsupported('GPRS');
  }

  activateContext(_apn?: string, _user?: string, _pwd?: string, _protocol?: ContextProtocol): Promise<string> {
    return this.unsupported('PDP contexts');
  }

  deactivateContext(_ctxId: string): Promise<void> {
    return this.unsupported('PDP contexts');
  }

  setupContextDataPlane(_ctxId: string): Promise<void> {
    return this.unsupported('PDP contexts');
  }

  getAssignedAddr(_ipv6?: boolean): string | undefined {
    return this.unsupported('packet data');
  }

  netns(): string {
    return this.unsupported('packet data');
  }

  runNode(): RunNode | undefined {
    return undefined;
  }

  async runNetnsWait(name: string, popenArgs: readonly string[]): Promise<Process> {
    const host = await this.context.host(this.runNode()?.conf);
    return this.context.run({ name, argv: popenArgs, host, netns: this.netns() });
  }

  isRrcConnected(): boolean {
    return this.unsupported('LTE');
  }

  getCounter(counterName: string): number | Promise<number> {
    return this.unsupported(`the counter ${counterName}`);
  }

  verifyMetric(
    _value: number,
    _operation?: string,
    _metric?: string,
    _criterion?: string,
    _window?: number,
  ): Promise<string> {
    return this.unsupported('metrics');
  }

  protected unsupported(service: string): never {
    throw new CellrigError('unsupported', `${this.label()} (type ${this.conf.type}) does not support ${service}`);
  }

  async #waitForCall(from: string, states: readonly CallState[], timeout: number): Promise<string> {
    // A network may present the number in international form.
    const ringing = (): Call | undefined =>
      this.calls().find(({ state, number }) => states.includes(state) && number?.replace(/^\+/, '') === from);
    return (await this.context.wait(`${this.label()} gets a call from ${from}`, ringing, { timeout })).id;
  }
}
