import { EventEmitter } from 'node:events';
import { decodeMessage, encodeMessage, isSequenced, Protocol, type Message } from '../codec/message.js';
import { hex, type Octets } from '../codec/octets.js';
import { describeCause, dropIfMalformed, HandsetError, type Log } from '../errors.js';
import type { LinkEnd } from '../lapdm/data-link.js';
import type { Cell } from './cell.js';
import { channelName, type Channel } from './channel.js';
import { DedicatedChannel } from './dedicated-channel.js';
import { decodeRrCommand, rr, RR_CAUSES, RrCause, type RrCommand } from './dedicated-messages.js';
import type { Equipment } from './equipment.js';

interface Events {
  /** The network has confirmed that the channel is this phone's. */
  established: [];
  /** A message for a layer above RR. */
  message: [Message];
  ciphering: [];
  /** The channel is a traffic channel in a speech mode. */
  speech: [];
  smsLinkFailed: [];
  closed: [HandsetError];
}

const ENDINGS = {
  released: 'the network closed the radio link',
  contention: 'the channel went to another phone',
  failed: 'the base station stopped acknowledging frames',
  silent: 'the radio link timed out',
} as const;

/** An RR connection (TS 44.018 3.4): it lasts from the first message to the release, over any changes of channel. */
export class Connection extends EventEmitter<Events> {
  #channel: DedicatedChannel;
  /** While a new channel is not confirmed: the one to go back to, and whether the new one carries speech. */
  #assignment: { readonly from: Channel; readonly speech: boolean } | undefined;
  #sequence = 0;
  #ending: HandsetError | undefined;
  #closed = false;

  constructor(
    readonly cell: Cell,
    channel: Channel,
    first: Message,
    private readonly equipment: Equipment,
    private readonly log: Log,
  ) {
    super();
    this.#channel = this.#tune(channel);
    this.#channel.main.establish(this.#encode(first));
  }

  get releasing(): boolean {
    return this.#ending !== undefined;
  }

  send(message: Message): void {
    if (this.#ending) return;
    (message.protocol === Protocol.SMS ? this.#channel.sms : this.#channel.main).send(this.#encode(message));
  }

  /** Disconnects the main link, and closes when the network has confirmed that. */
  release(reason: HandsetError): void {
    if (this.#ending) return;
    this.#ending = reason;
    this.#channel.sms.suspend();
    this.#channel.main.release();
  }

  /** Leaves the channel without a word. */
  drop(reason: HandsetError): void {
    if (this.#closed) return;
    this.#closed = true;
    this.#ending ??= reason;
    this.#channel.leave();
    this.log(`idle: ${this.#ending.message}`);
    this.emit('closed', this.#ending);
  }

  #encode(message: Message): Octets {
    const modulus = this.cell.info.modernMsc ? 4 : 2;
    const data = encodeMessage(message, isSequenced(message.protocol) ? this.#sequence++ % modulus : 0);
    this.log(`sent ${summary(message)}`);
    return data;
  }

  #tune(channel: Channel): DedicatedChannel {
    this.log(`on ${channelName(channel)}`);
    const user = {
      established: () => this.#onEstablished(),
      received: (data: Octets) => dropIfMalformed(this.log, 'message', () => this.#onMessage(decodeMessage(data))),
      ended: (how: LinkEnd | 'silent') => this.#onEnded(how),
      smsLinkFailed: () => {
        this.#channel.sms.suspend();
        this.emit('smsLinkFailed');
      },
    };
    return new DedicatedChannel(this.cell, channel, user, this.log);
  }

  #onEstablished(): void {
    const speech = this.#assignment?.speech;
    this.#assignment = undefined;
    this.emit('established');
    if (speech) this.emit('speech');
  }

  #onEnded(how: LinkEnd | 'silent'): void {
    const from = this.#assignment?.from;
    this.#assignment = undefined;
    if (!from || this.#ending) return this.drop(new HandsetError('released', ENDINGS[how]));
    // 3.4.3.3. The first message in the queue is the ASSIGNMENT COMPLETE that never left.
    this.#move(from, rr.assignmentFailure(RrCause.PROTOCOL_ERROR), 1);
  }

  #onMessage(message: Message): void {
    this.log(`received ${summary(message)}`);
    if (message.protocol !== Protocol.RR) this.emit('message', message);
    else if (message.transaction === 0) this.#obey(decodeRrCommand(message));
  }

  #obey(command: RrCommand): void {
    switch (command.type) {
      case 'assign':
        if (command.channel.arfcn === undefined)
          return this.send(rr.assignmentFailure(RrCause.FREQUENCY_NOT_IMPLEMENTED));
        this.#assignment = { from: this.#channel.channel, speech: command.speech };
        return this.#move(command.channel, rr.assignmentComplete());
      case 'modify':
        this.send(rr.modeAcknowledge(command.channelAndMode));
        if (command.speech) this.emit('speech');
        return;
      case 'cipher':
        // GSMTAP carries blocks as they are before ciphering, so there is only the signalling to do.
        if (!this.equipment.supports(command.algorithm)) return this.send(rr.status(RrCause.PROTOCOL_ERROR));
        this.log(`ciphering with A5/${command.algorithm}`);
        this.send(rr.cipheringComplete(command.wantsImeisv ? this.equipment.imeisv : undefined));
        return void this.emit('ciphering');
      case 'classmark':
        return this.send(rr.classmarkChange(this.equipment.classmark2(this.cell.arfcn), this.equipment.classmark3()));
      case 'release': {
        const cause = describeCause(RR_CAUSES, command.cause);
        return this.release(new HandsetError('released', `the network released the channel (RR cause ${cause})`));
      }
      case 'handover':
        return this.send(rr.handoverFailure(RrCause.PROTOCOL_ERROR));
      case 'unknown':
        return this.send(rr.status(RrCause.UNKNOWN_MESSAGE));
      case 'status':
        return;
    }
  }

  /** 3.1.4.3: what the old channel left unacknowledged is sent again, and the MSC drops doubles by their number. */
  #move(channel: Channel, first: Message, obsolete = 0): void {
    const pending = this.#channel.leave();
    this.#channel = this.#tune(channel);
    for (const data of [this.#encode(first), ...pending.main.slice(obsolete)]) this.#channel.main.send(data);
    for (const data of pending.sms) this.#channel.sms.send(data);
  }
}

function summary({ protocol, type, body }: Message): string {
  const name = Object.entries(Protocol).find(([, code]) => code === protocol)?.[0] ?? `protocol ${protocol}`;
  return `${name} 0x${type.toString(16).padStart(2, '0')} ${hex(body)}`.trimEnd();
}
