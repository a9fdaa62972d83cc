import { EventEmitter } from 'node:events';
import { isDeepStrictEqual } from 'node:util';
import { sameArea } from '../codec/identity.js';
import { decodeMessage, encodeMessage, type Message } from '../codec/message.js';
import { hex, octets, type Octets } from '../codec/octets.js';
import { dropIfMalformed, HandsetError, type Log } from '../errors.js';
import { GMM, suspensionRequest } from '../gmm/messages.js';
import { PacketMobility, type Attachment } from '../gmm/packet-mobility.js';
import { PacketSubscriber } from '../gmm/packet-subscriber.js';
import { DATA_SAPIS, LogicalLink, SIGNALLING_SAPI } from '../llc/logical-link.js';
import type { Registration } from '../mm/mobility.js';
import type { Subscriber } from '../mm/subscriber.js';
import type { Connection } from '../rr/connection.js';
import type { PacketHooks } from '../rr/packet-hooks.js';
import { SM } from '../sm/messages.js';
import type { ContextRequest, PdpContext } from '../sm/pdp-context.js';
import { Sessions } from '../sm/sessions.js';
import { declineCompression } from '../sndcp/negotiation.js';
import { PacketRadio } from './packet-radio.js';
import type { RadioUsage } from './usage.js';

/** The GPRS side of a phone. */
export interface PacketService extends EventEmitter<{ attachment: [Attachment] }> {
  readonly attachment: Attachment;
  /** The timeslots and the coding scheme of most data blocks so far. Undefined until one has passed. */
  usage(direction: 'uplink' | 'downlink'): RadioUsage | undefined;
  /** Starts to attach, as soon as the phone is registered in a cell with GPRS. Earlier rejects are forgotten. */
  attach(): void;
  /** Ends all contexts too. */
  detach(): Promise<void>;
  activate(request?: ContextRequest): Promise<PdpContext>;
}

/** How many octets may wait for the uplink: TCP's first window and a little, or 3 s on two timeslots. */
const ROOM = 16_000;
/** TS 24.008 4.7.4.1.4: how long a phone that is switched off tries to say so. */
const FAREWELL_SECONDS = 5;

/** Joins the layers of a class B phone: one that has packet data whenever it has no dedicated channel. */
export class PacketStack extends EventEmitter<{ attachment: [Attachment] }> implements PacketService {
  attachment: Attachment = { state: 'detached' };
  readonly #subscriber: PacketSubscriber;
  readonly #radio: PacketRadio;
  readonly #link: LogicalLink;
  readonly #mobility: PacketMobility;
  readonly #sessions: Sessions;
  /** A phone that was never told to attach does no work for packet data. */
  #awake = false;
  #registration: Registration = { state: 'off' };
  #dedicated = false;
  /** What has to wait until the SGSN takes the phone's data again. */
  #held: { readonly sapi: number; readonly info: Octets }[] = [];

  constructor(
    private readonly hooks: PacketHooks,
    subscriber: Subscriber,
    private readonly log: Log,
  ) {
    super();
    this.#subscriber = new PacketSubscriber(subscriber);
    this.#radio = new PacketRadio(
      hooks,
      subscriber.equipment,
      {
        terminal: this.#subscriber,
        received: (frame) => dropIfMalformed(log, 'LLC frame', () => this.#link.receive(frame)),
        paged: ({ identity, needed }) =>
          needed === undefined ? this.#mobility.page(identity) : hooks.paged({ type: 'page', identity, needed }),
        failed: (reason) => this.#mobility.undelivered(reason),
      },
      log,
    );
    this.#link = new LogicalLink({
      transmit: (frame, sapi) => {
        this.#mobility.sent();
        this.#radio.send(frame, sapi === SIGNALLING_SAPI);
      },
      received: (sapi, info) => this.#receive(sapi, info),
      negotiate: declineCompression,
    });
    this.#sessions = new Sessions({
      signal: (message) => this.#sendInService(SIGNALLING_SAPI, [this.#encode(message)]),
      carry: (sapi, cut) => {
        const waiting = this.#held.reduce((sum, { info }) => sum + info.length, this.#radio.backlog.octets);
        if (waiting < ROOM) this.#sendInService(sapi, cut(this.#link.maxInfo(sapi)));
      },
    });
    this.#mobility = new PacketMobility(this.#subscriber, {
      send: (message) => this.#link.send(SIGNALLING_SAPI, message ? this.#encode(message) : octets()),
      restart: () => {
        this.#link.reset();
        this.#radio.backlog.dropData();
      },
      recall: () => this.#radio.backlog.dropSignalling(),
      contexts: () => this.#sessions.nsapis,
      retain: (nsapis, reason) => this.#sessions.retain(nsapis, reason, !this.#mobility.attached),
      changed: () => this.#onChange(),
      log,
    });
    hooks.on('cell', this.#review).on('packetInfo', this.#review);
    hooks.on('dedicated', (connection) => this.#suspend(connection)).on('idle', () => this.#resume());
  }

  usage(direction: 'uplink' | 'downlink'): RadioUsage | undefined {
    return this.#radio.usage[direction].prevailing;
  }

  attach(): void {
    this.#awake = true;
    this.#review();
    this.#mobility.attach();
  }

  detach(): Promise<void> {
    this.#radio.backlog.dropData();
    return this.#mobility.detach(false);
  }

  async activate(request: ContextRequest = {}): Promise<PdpContext> {
    const { attachment } = this;
    if (attachment.state === 'attached') return this.#sessions.activate(request);
    throw new HandsetError(
      'no-service',
      `it is not attached for GPRS${'reason' in attachment ? `: ${attachment.reason}` : ''}`,
    );
  }

  /** The phone attaches only where it is registered. */
  follow(registration: Registration): void {
    this.#registration = registration;
    this.#review();
  }

  /** Undefined if there is nothing to tell the SGSN. */
  switchOff(): Promise<void> | undefined {
    if (!this.#awake) return undefined;
    this.#radio.backlog.dropData();
    return this.#mobility.detach(true).then(async () => {
      await this.#radio.drain(FAREWELL_SECONDS);
      this.#sleep();
    });
  }

  cutPower(): void {
    this.#mobility.forget();
    this.#sleep();
  }

  #sleep(): void {
    this.#awake = false;
    this.#review();
    this.#radio.backlog.clear();
  }

  readonly #review = (): void => {
    const obstacle = this.#obstacle();
    if (obstacle !== undefined) this.#radio.leave();
    this.#mobility.cover(obstacle ?? this.#radio.enter());
  };

  #obstacle(): string | undefined {
    const registration = this.#registration;
    if (!this.#awake || registration.state === 'off') return 'the phone is off';
    if (registration.state !== 'registered') return `it is not registered: ${registration.reason}`;
    if (this.#dedicated) return 'it is on a dedicated channel';
    // TS 24.008 4.7.5.1.1: in a new location area, the MSC is told first.
    const area = this.hooks.cell?.info.area;
    return area && !sameArea(area, registration) ? 'its location update is due' : undefined;
  }

  /** TS 23.060 16.2.1.1 */
  #suspend(connection: Connection): void {
    this.#dedicated = true;
    this.#review();
    const { tlli, area } = this.#subscriber;
    if (!this.#mobility.attached || !area) return;
    connection.once('established', () => connection.send(suspensionRequest(tlli, area)));
    // osmo-bsc never says in its CHANNEL RELEASE that it has resumed the phone, so an update has to.
    this.#mobility.update('normal');
  }

  #resume(): void {
    this.#dedicated = false;
    this.#review();
  }

  #onChange(): void {
    if (!this.#mobility.attached) this.#held = [];
    if (this.#mobility.inService) for (const { sapi, info } of this.#held.splice(0)) this.#link.send(sapi, info);
    const { attachment } = this.#mobility;
    if (!isDeepStrictEqual(attachment, this.attachment)) this.emit('attachment', (this.attachment = attachment));
  }

  #sendInService(sapi: number, infos: readonly Octets[]): void {
    for (const info of infos) {
      if (this.#mobility.inService) this.#link.send(sapi, info);
      else this.#held.push({ sapi, info });
    }
  }

  #encode(message: Message): Octets {
    const data = encodeMessage(message);
    // A request for a context may hold a password.
    this.log(`to the SGSN: ${message.protocol === SM ? `${hex(data.subarray(0, 4))}…` : hex(data)}`);
    return data;
  }

  #receive(sapi: number, info: Octets): void {
    if (DATA_SAPIS.includes(sapi)) return this.#sessions.deliver(info);
    if (sapi !== SIGNALLING_SAPI) return;
    this.log(`from the SGSN: ${hex(info)}`);
    const message = decodeMessage(info);
    if (message.protocol === GMM && message.transaction === 0) this.#mobility.receive(message);
    if (message.protocol === SM) this.#sessions.receive(message);
  }
}
