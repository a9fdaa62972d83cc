import { EventEmitter } from 'node:events';
import { decodeMessage, encodeMessage, isSequenced, Protocol, type Message } from '../codec/message.js';
import { hex, type Octets } from '../codec/octets.js';
import { describeCause, dropIfMalformed, HandsetError } from '../errors.js';
import type { Tuning } from '../radio/link.js';
import type { Cell } from './cell.js';
import { SIGNALLING, speechModeOf, type ChannelMode } from './channel-mode.js';
import { channelName } from './channel.js';
import { DedicatedChannel, type ChannelEnd } from './dedicated-channel.js';
import { decodeRrCommand, rr, RR_CAUSES, RrCause, type Move, type RrCommand } from './dedicated-messages.js';
import { placeAfter, type Placement } from './placement.js';
import type { Terminal } from './terminal.js';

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
  lost: 'the phone lost the cell',
  unanswered: 'the new cell answered no access burst',
} as const;

/** An RR connection (TS 44.018 3.4): it lasts from the first message to the release, over any changes of channel. */
export class Connection extends EventEmitter<Events> {
  #channel: DedicatedChannel;
  #place: Placement;
  /** While a new channel is not confirmed: the place to go back to, and what to say there. */
  #retreat: { readonly to: Placement; readonly failure: (cause: number) => Message } | undefined;
  #sequence = 0;
  #ending: HandsetError | undefined;
  #closed = false;

  constructor(
    cell: Cell,
    tuning: Tuning,
    first: Message,
    private readonly terminal: Terminal,
  ) {
    super();
    this.#place = { cell, tuning, mode: SIGNALLING, algorithm: 0, keys: undefined };
    this.#channel = this.#tune();
    this.#channel.main.establish(this.#encode(first));
  }

  /** A handover changes it. */
  get cell(): Cell {
    return this.#place.cell;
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
    this.terminal.log(`idle: ${this.#ending.message}`);
    this.emit('closed', this.#ending);
  }

  #encode(message: Message): Octets {
    const modulus = this.cell.info.modernMsc ? 4 : 2;
    const data = encodeMessage(message, isSequenced(message.protocol) ? this.#sequence++ % modulus : 0);
    this.terminal.log(`sent ${summary(message)}`);
    return data;
  }

  #tune(): DedicatedChannel {
    const { cell, tuning } = this.#place;
    const { log } = this.terminal;
    log(`on ${channelName(tuning)}`);
    const user = {
      established: () => this.#onEstablished(),
      received: (data: Octets) => dropIfMalformed(log, 'message', () => this.#onMessage(decodeMessage(data))),
      ended: (how: ChannelEnd) => this.#onEnded(how),
      smsLinkFailed: () => {
        this.#channel.sms.suspend();
        this.emit('smsLinkFailed');
      },
    };
    return new DedicatedChannel(cell, tuning, user, this.terminal);
  }

  #onEstablished(): void {
    this.#retreat = undefined;
    this.emit('established');
    if (this.#place.mode.value !== SIGNALLING.value) this.emit('speech');
  }

  #onEnded(how: ChannelEnd): void {
    const retreat = this.#retreat;
    this.#retreat = undefined;
    if (!retreat || this.#ending || !this.terminal.cells().includes(retreat.to.cell))
      return this.drop(this.#reasonFor(how));
    this.terminal.log(`going back to the old channel: ${this.#reasonFor(how).message}`);
    // 3.4.3.3 and 3.4.4.4. The first message in the queue is the COMPLETE that never left.
    this.#move(retreat.to, retreat.failure(how === 'unanswered' ? RrCause.TIMER_EXPIRED : RrCause.PROTOCOL_ERROR), 1);
  }

  #reasonFor(how: ChannelEnd): HandsetError {
    if (how !== 'illegible') return new HandsetError(how === 'lost' ? 'no-service' : 'released', ENDINGS[how]);
    const symptom = `nothing has been legible since ciphering with A5/${this.#place.algorithm} began, though the signal is strong`;
    return new HandsetError('rejected', `${symptom}: the phone's Kc is not the network's`);
  }

  #onMessage(message: Message): void {
    this.terminal.log(`received ${summary(message)}`);
    if (message.protocol !== Protocol.RR) this.emit('message', message);
    else if (message.transaction === 0) this.#obey(decodeRrCommand(message));
  }

  #obey(command: RrCommand): void {
    switch (command.type) {
      case 'move':
        return this.#onMove(command);
      case 'modify':
        return this.#onModify(command.description, command.mode);
      case 'cipher':
        return this.#onCipher(command.algorithm, command.wantsImeisv);
      case 'classmark':
        return this.send(
          rr.classmarkChange(this.terminal.equipment.classmark2(this.cell.arfcn), this.terminal.equipment.classmark3()),
        );
      case 'release': {
        const cause = describeCause(RR_CAUSES, command.cause);
        return this.release(new HandsetError('released', `the network released the channel (RR cause ${cause})`));
      }
      case 'synchronised-handover':
        return this.send(rr.handoverFailure(RrCause.PROTOCOL_ERROR));
      case 'unknown':
        return this.send(rr.status(RrCause.UNKNOWN_MESSAGE));
      case 'status':
        return;
    }
  }

  /** 3.4.3 and 3.4.4 */
  #onMove(move: Move): void {
    if (this.#ending) return;
    const { target } = move;
    const failure = target ? rr.handoverFailure : rr.assignmentFailure;
    const place = placeAfter(move, this.#place, this.terminal);
    if (typeof place === 'number') return this.send(failure(place));
    if (target) this.terminal.log(`handover to cell ${place.cell.info.cellId}`);
    this.#retreat = { to: this.#place, failure };
    if (!this.#move(place, target ? rr.handoverComplete() : rr.assignmentComplete())) this.#onEnded('failed');
    else if (target) this.#channel.access(target.reference);
  }

  /** 3.4.6.1.3: a phone that cannot use the mode keeps the old one, and names that. */
  #onModify(description: Octets, { value, multirate = this.#place.mode.multirate }: ChannelMode): void {
    if (this.#useMode({ value, multirate })) this.#place = { ...this.#place, mode: { value, multirate } };
    this.send(rr.modeAcknowledge(description, this.#place.mode.value));
    if (this.#place.mode.value !== SIGNALLING.value) this.emit('speech');
  }

  #onCipher(algorithm: number, wantsImeisv: boolean): void {
    const { equipment, log } = this.terminal;
    const keys = this.terminal.keys();
    if (!equipment.supports(algorithm) || !this.#channel.cipher(algorithm, keys)) {
      log(`cannot cipher with A5/${algorithm}: the phone lacks that algorithm, or its key`);
      return this.send(rr.status(RrCause.PROTOCOL_ERROR));
    }
    this.#place = { ...this.#place, algorithm, keys };
    log(`ciphering with A5/${algorithm}`);
    this.send(rr.cipheringComplete(wantsImeisv ? equipment.imeisv : undefined));
    this.emit('ciphering');
  }

  #useMode(mode: ChannelMode): boolean {
    const speech = speechModeOf(this.#place.tuning.kind, mode);
    if (speech !== 'unsupported') this.#channel.setMode(speech === 'signalling' ? undefined : speech);
    return speech !== 'unsupported';
  }

  /**
   * 3.1.4.3: what the old channel left unacknowledged is sent again, and the MSC drops doubles by their number. False
   * if the phone cannot cipher there.
   */
  #move(place: Placement, first: Message, obsolete = 0): boolean {
    const pending = this.#channel.leave();
    this.#place = place;
    this.#channel = this.#tune();
    this.#useMode(place.mode);
    for (const data of [this.#encode(first), ...pending.main.slice(obsolete)]) this.#channel.main.send(data);
    for (const data of pending.sms) this.#channel.sms.send(data);
    return this.#channel.cipher(place.algorithm, place.keys);
  }
}

function summary({ protocol, type, body }: Message): string {
  const name = Object.entries(Protocol).find(([, code]) => code === protocol)?.[0] ?? `protocol ${protocol}`;
  return `${name} 0x${type.toString(16).padStart(2, '0')} ${hex(body)}`.trimEnd();
}
