import { EventEmitter } from 'node:events';
import { labClock } from '@cellrig/core';
import type { Air } from './air.js';
import type { CallInfo } from './cc/call.js';
import { Calls, EMERGENCY_NUMBERS } from './cc/calls.js';
import { plmnName, type Plmn } from './codec/identity.js';
import { Protocol } from './codec/message.js';
import { HandsetError, type Log } from './errors.js';
import { Line } from './mm/line.js';
import { Mobility, type Registration } from './mm/mobility.js';
import { Subscriber } from './mm/subscriber.js';
import type { Transaction } from './mm/transaction.js';
import { PacketStack, type PacketService } from './packet/packet-service.js';
import { Equipment } from './rr/equipment.js';
import { Sim, type SimData } from './sim/sim.js';
import { Messaging, type TextMessage } from './sms/messaging.js';
import type { Audio } from './speech/voice.js';
import { Ussd, type UssdText } from './ss/ussd.js';

export interface HandsetOptions {
  readonly sim: SimData;
  /** The n of each A5/n that the phone says it has. Default: 1 and 3. */
  readonly ciphers?: readonly number[];
  /**
   * Seconds between getting the channel for an emergency call and sending its SETUP. Default: 2.5. When the call has
   * pre-empted another, the BSC frees that call's second channel only after T3111, which is 2 s in osmo-bsc. A SETUP
   * that comes sooner finds no channel for a callee in the same cell.
   */
  readonly emergencySetupDelay?: number;
  /** A fault to test with: the phone authenticates, and then ciphers with another key than the network. */
  readonly wrongKc?: boolean;
  readonly log?: Log;
}

export interface HandsetEvents {
  registration: [Registration];
  /** Each SMS-DELIVER and SMS-STATUS-REPORT, as it came. */
  tpdu: [tpdu: Uint8Array, serviceCentre: string];
  /** Each text, once all its parts have come. */
  sms: [TextMessage];
  /** A USSD text that the network sent unasked. */
  ussd: [UssdText];
  /** A call has appeared or changed. `disconnected` is the last event of each. */
  call: [CallInfo];
}

/** A cell names itself at least once in four multiframes (TS 45.002 6.3.1.3), which is 0.94 s. */
const SCAN_SECONDS = 1.2;

/** A GSM phone. It is off until told to `register`. What it cannot do fails with a `HandsetError`. */
export class Handset extends EventEmitter<HandsetEvents> {
  readonly imsi: string;
  readonly imei: string;
  readonly emergencyNumbers = EMERGENCY_NUMBERS;
  /** Where short messages are sent. The country code 999 belongs to no country. */
  serviceCentre = '+9990000';

  readonly #air: Air;
  readonly #log: Log;
  readonly #line: Line;
  readonly #mobility: Mobility;
  readonly #messaging: Messaging;
  readonly #ussd: Ussd;
  readonly #calls: Calls;
  readonly #packet: PacketStack;

  constructor(
    air: Air,
    { sim, ciphers = [1, 3], emergencySetupDelay = 2.5, wrongKc, log = () => undefined }: HandsetOptions,
  ) {
    super();
    const subscriber = new Subscriber(new Sim(sim), new Equipment(sim.imsi, ciphers), wrongKc);
    const line = new Line(
      subscriber,
      (transaction) => this.#accept(transaction),
      log,
      () => air.allCells(),
    );
    const mobility = new Mobility(air, line, subscriber, (state) => this.emit('registration', state), log);
    this.imsi = sim.imsi;
    this.imei = subscriber.equipment.imei;
    this.#air = air;
    this.#log = log;
    this.#line = line;
    this.#mobility = mobility;
    this.#packet = new PacketStack(line.packet, subscriber, log);
    this.on('registration', (registration) => this.#packet.follow(registration));
    this.#messaging = new Messaging({
      open: () => mobility.open('sms'),
      tpduArrived: (tpdu, serviceCentre) => this.emit('tpdu', tpdu, serviceCentre),
      textArrived: (message) => this.emit('sms', message),
    });
    this.#ussd = new Ussd({ open: () => mobility.open('supplementary'), arrived: (text) => this.emit('ussd', text) });
    this.#calls = new Calls(
      {
        open: (service) => mobility.open(service),
        changed: (call) => this.emit('call', call),
        connected: (connected) => line.voice.connect(connected),
      },
      emergencySetupDelay,
    );
  }

  /** GPRS: attach, PDP contexts and IP packets. */
  get packet(): PacketService {
    return this.#packet;
  }

  get registration(): Registration {
    return this.#mobility.registration;
  }

  /** Switches the radio on and starts to register: with that network, or with any. Earlier rejects are forgotten. */
  register(plmn?: Plmn): void {
    this.#mobility.register(plmn);
  }

  /** Ends all calls, detaches, and switches the radio off. */
  switchOff(): Promise<void> {
    return this.#packet.switchOff()?.then(() => this.#mobility.switchOff()) ?? this.#mobility.switchOff();
  }

  /** Switches off at once, without a word to the network. */
  cutPower(): void {
    this.#packet.cutPower();
    this.#mobility.cutPower();
  }

  /** The networks on the air. */
  async scan(): Promise<Plmn[]> {
    await new Promise<void>((resolve) => labClock.setTimeout(resolve, SCAN_SECONDS * 1000));
    return [...new Map(this.#air.allCells().map(({ info: { area } }) => [plmnName(area.plmn), area.plmn])).values()];
  }

  /** Sends a text in as many parts as it needs. Resolves when the network has taken the last. */
  sendSms(to: string, text: string): Promise<void> {
    return this.#messaging.sendText(to, text, this.serviceCentre);
  }

  /** Sends an SMS-SUBMIT as it is but for its message reference, and resolves to the one that it got. */
  submitTpdu(tpdu: Uint8Array, serviceCentre: string = this.serviceCentre): Promise<number> {
    return this.#messaging.submit(tpdu, serviceCentre);
  }

  /** Sends a USSD string, or the answer to a text that was `open`. Resolves to the network's next text. */
  ussd(text: string): Promise<UssdText> {
    return this.#ussd.send(text);
  }

  cancelUssd(): void {
    this.#ussd.cancel();
  }

  get calls(): CallInfo[] {
    return this.#calls.list();
  }

  /** Returns at once. A call that fails becomes `disconnected`, with the reason. */
  dial(number: string): CallInfo {
    return this.#calls.dial(number);
  }

  answer(id: number): void {
    this.#calls.answer(id);
  }

  hangUp(id: number): void {
    this.#calls.hangUp(id);
  }

  hold(id: number): Promise<void> {
    return this.#calls.hold(id);
  }

  retrieve(id: number): Promise<void> {
    return this.#calls.retrieve(id);
  }

  sendDtmf(id: number, digits: string): Promise<void> {
    return this.#calls.sendDtmf(id, digits);
  }

  /** The speech of the active call, since it became active or since `listen`. */
  get audio(): Audio {
    return this.#line.voice.audio;
  }

  listen(): void {
    this.#line.voice.listen();
  }

  /** Sets the decibels between the phone and the station with that label. */
  attenuate(station: string, decibels: number): void {
    this.#line.antenna.attenuate(station, decibels);
  }

  /** The label of the station that serves the phone. */
  get station(): string | undefined {
    return this.#line.serving?.link.station;
  }

  #accept(transaction: Transaction): void {
    const services = { [Protocol.CC]: this.#calls, [Protocol.SMS]: this.#messaging, [Protocol.SS]: this.#ussd };
    const service = Object.entries(services).find(([protocol]) => Number(protocol) === transaction.protocol)?.[1];
    if (!service) return transaction.close();
    service.accept(transaction).catch((error: unknown) => {
      if (!(error instanceof HandsetError)) throw error;
      this.#log(`a transaction that the network began has failed: ${error.message}`);
    });
  }
}
