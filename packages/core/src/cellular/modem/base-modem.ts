import type { Process } from '../../interfaces/process.js';
import type { RunNode } from '../../interfaces/run-node.js';
import { BaseTerminal } from './base-terminal.js';
import type { ModemConf } from './class.js';
import type { CallState, ContextProtocol, Modem, Subscriber } from './modem.js';
import { Sms } from './sms.js';

export interface Call {
  readonly id: string;
  readonly state: CallState;
  /** The other party's number, once known. */
  readonly number?: string;
}

const numberOf = (party: Subscriber | string): string => (typeof party === 'string' ? party : party.msisdn());

/**
 * A terminal with the bookkeeping of messages and calls. It refuses every service, and a driver overrides those that
 * its device has.
 */
export abstract class BaseModem<Conf extends ModemConf = ModemConf> extends BaseTerminal<Conf> implements Modem {
  readonly numCarriers: number = 1;
  readonly #inbox: string[] = [];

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

  async #waitForCall(from: string, states: readonly CallState[], timeout: number): Promise<string> {
    // A network may present the number in international form.
    const ringing = (): Call | undefined =>
      this.calls().find(({ state, number }) => states.includes(state) && number?.replace(/^\+/, '') === from);
    return (await this.context.wait(`${this.label()} gets a call from ${from}`, ringing, { timeout })).id;
  }
}
