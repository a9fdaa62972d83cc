import { CellrigError } from '@cellrig/core';
import type { Call, Context, Enb, ErrorCode, Modem, ModemConf, Plmn } from '@cellrig/core';
import { Air, Handset, HandsetError } from '@cellrig/handset';
import type { CallInfo, HandsetErrorCode, Registration, SimData } from '@cellrig/handset';
import { sharedReceiver } from '@cellrig/osmocom';
import { abilitiesOf } from './abilities.js';
import type { VirtualModemConf } from './driver.js';
import { PacketModem } from './packet-modem.js';

const CODES: Readonly<Record<HandsetErrorCode, ErrorCode>> = {
  invalid: 'invalid',
  'no-service': 'device',
  rejected: 'rejected',
  released: 'device',
  timeout: 'timeout',
};

/** A software phone from `@cellrig/handset`. */
class VirtualModem extends PacketModem {
  readonly #phone: Handset;
  /** The phone gives a call's number to the next call. A test may hold an id for longer, so these are never reused. */
  readonly #callIds = new Map<number, string>();
  /** Why each call that is over has ended, by id. */
  readonly #endings = new Map<string, string | undefined>();
  #callCount = 0;

  constructor(context: Context, conf: VirtualModemConf) {
    super(context, conf);
    this.#phone = new Handset(sharedReceiver(context, Air), {
      sim: { imsi: this.imsi(), ki: conf.ki, opc: conf.opc, algorithm: algorithmOf(conf) },
      ciphers: conf.ciphers?.map((cipher) => Number(cipher.at(-1))),
      emergencySetupDelay: conf.emergency_setup_delay,
      wrongKc: conf.wrong_kc,
      log: (line) => this.log.dbg(line),
    })
      .on('registration', (registration) => this.#logRegistration(registration))
      .on('sms', ({ from, text }) => this.smsArrived(from, text))
      .on('ussd', ({ text }) => this.log.log(`USSD from the network: ${JSON.stringify(text)}`))
      .on('call', (call) => this.#onCall(call));
    const numberOf = (callId: string): number | undefined => [...this.#callIds].find(([, id]) => id === callId)?.[0];
    const endOf = (callId: string): string | undefined => this.#endings.get(callId);
    const perform = this.#perform.bind(this);
    this.servePackets(this.#phone.packet, perform);
    Object.assign(this, abilitiesOf({ phone: this.#phone, label: this.label(), numberOf, endOf, perform }));
    // The network is about to stop too, so a detach would only cost time.
    context.defer(() => this.#phone.cutPower());
  }

  async connect(network?: Plmn | Enb): Promise<void> {
    if (network !== undefined && !isPlmn(network)) this.unsupported('LTE');
    if (this.#phone.registration.state !== 'off') await this.disconnect();
    this.#phone.register(network && plmnOf(network));
  }

  disconnect(): Promise<void> {
    return this.#perform('switch off', () => this.#phone.switchOff());
  }

  isRegistered(mccMnc?: Plmn): boolean {
    const { registration } = this.#phone;
    if (registration.state === 'denied')
      throw new CellrigError(
        'rejected',
        `${this.label()} (IMSI ${this.imsi()}) cannot register: ${registration.reason}`,
      );
    if (registration.state !== 'registered') return false;
    const { mcc, mnc } = mccMnc ? plmnOf(mccMnc) : registration.plmn;
    return mcc === registration.plmn.mcc && mnc === registration.plmn.mnc;
  }

  override info(): Promise<Readonly<Record<string, string>>> {
    return Promise.resolve({ Manufacturer: 'cellrig', Model: 'handset', Serial: this.#phone.imei });
  }

  protected override submitSms(number: string, text: string): Promise<void> {
    return this.#perform(`send an SMS to ${number}`, () => this.#phone.sendSms(number, text));
  }

  override async ussdSend(command: string): Promise<string> {
    const { text } = await this.#perform(`send ${command}`, () => this.#phone.ussd(command));
    this.log.log(`${command} is answered with ${JSON.stringify(text)}`);
    return text;
  }

  override emergencyNumbers(): Promise<string[]> {
    const configured = this.conf.emergency_call_msisdn;
    return Promise.resolve(configured === undefined ? [...this.#phone.emergencyNumbers] : [configured]);
  }

  protected override calls(): readonly Call[] {
    return this.#phone.calls.map(({ id, state, held, number }) => ({
      id: this.#idOf(id),
      state: held ? 'held' : state,
      number,
    }));
  }

  protected override dial(number: string): Promise<string> {
    return this.#perform(`dial ${number}`, () => this.#idOf(this.#phone.dial(number).id));
  }

  override callAnswer(callId: string): Promise<void> {
    return this.#perform(`answer ${callId}`, () => this.#phone.answer(this.#numberOf(callId)));
  }

  override callHangup(callId: string): Promise<void> {
    return this.#perform(`hang up ${callId}`, () => this.#phone.hangUp(this.#numberOf(callId)));
  }

  /** Ends with the test, and words the phone's errors for the test's report. */
  async #perform<Result>(action: string, perform: () => Result | Promise<Result>): Promise<Result> {
    try {
      return await this.context.until(`${this.label()} to ${action}`, Promise.resolve(perform()));
    } catch (cause) {
      if (!(cause instanceof HandsetError)) throw cause;
      throw new CellrigError(CODES[cause.code], `${this.label()} cannot ${action}: ${cause.message}`, { cause });
    }
  }

  #idOf(number: number): string {
    const id = this.#callIds.get(number) ?? `call ${++this.#callCount}`;
    this.#callIds.set(number, id);
    return id;
  }

  #numberOf(callId: string): number {
    for (const [number, id] of this.#callIds) if (id === callId) return number;
    throw new HandsetError('released', 'it has no such call, or the call has ended');
  }

  #onCall({ id, direction, number, state, held, reason }: CallInfo): void {
    const party = `${direction === 'incoming' ? 'from' : 'to'} ${number || 'a withheld number'}`;
    this.log.log(`${this.#idOf(id)} ${party}: ${reason ?? (held ? 'held' : state)}`);
    if (state !== 'disconnected') return;
    this.#endings.set(this.#idOf(id), reason);
    this.#callIds.delete(id);
  }

  #logRegistration(registration: Registration): void {
    if (registration.state === 'off') this.log.dbg('off');
    else if (registration.state !== 'registered') this.log.log(`${registration.state}: ${registration.reason}`);
    else
      this.log.log(`registered with ${registration.plmn.mcc}-${registration.plmn.mnc} in cell ${registration.cellId}`);
  }
}

function isPlmn(network: Plmn | Enb): network is Plmn {
  return Array.isArray(network);
}

/** Labs write the test network as 1 and 1, and Python suites may pass numbers. */
function plmnOf([mcc, mnc]: readonly [string | number, string | number]): { mcc: string; mnc: string } {
  return { mcc: String(mcc).padStart(3, '0'), mnc: String(mnc).padStart(2, '0') };
}

function algorithmOf({ auth_algo: algorithm }: ModemConf): SimData['algorithm'] {
  return algorithm === 'xor' || algorithm === 'milenage' ? algorithm : 'comp128v1';
}

export default (context: Context, conf: VirtualModemConf): Modem => new VirtualModem(context, conf);
