import type { Octets } from '../codec/octets.js';
import { dropIfMalformed, Malformed } from '../errors.js';
import { PACKET_BLOCK_SIZES, type PacketChannel, type PhysicalChannel } from '../radio/link.js';
import type { Cell } from '../rr/cell.js';
import type { PacketHooks } from '../rr/packet-hooks.js';
import { decodeImmediateAssignment, type Frequency } from './assignments.js';
import type { Backlog } from './backlog.js';
import { decodeControl, type Address, type Addressed, type PacketPage } from './control-messages.js';
import { reply } from './control-replies.js';
import { Downlink } from './downlink.js';
import { requestUplink } from './packet-access.js';
import type { Stay } from './stay.js';
import { blockAfter, Timeslots, type Pdch } from './timeslots.js';
import { Uplink } from './uplink.js';

export interface MacUser extends Pick<Stay, 'terminal' | 'options' | 'capability' | 'log' | 'used'> {
  readonly backlog: Backlog;
  received(frame: Octets): void;
  paged(page: PacketPage): void;
  /** The backlog could not be sent, and is dropped. */
  failed(reason: string): void;
  /** All that was to be sent has arrived. It may be said more than once. */
  drained(): void;
}

/** TS 44.060 10.4.7 */
const Payload = { DATA: 0, CONTROL: 1, CONTROL_WITH_HEADER: 2 } as const;

/** RLC/MAC in one cell, until it is closed: hands each block to the flow that it concerns, and answers polls. */
export class Mac {
  readonly #timeslots = new Timeslots((pdch) => this.#open(pdch));
  readonly #uplink: Uplink;
  readonly #downlink: Downlink;
  #closed = false;
  #reviewDue = false;

  constructor(
    private readonly radio: PacketHooks,
    private readonly cell: Cell,
    private readonly user: MacUser,
  ) {
    const stay: Stay = { ...user, clock: cell.clock, timeslots: this.#timeslots, changed: () => this.wake() };
    this.#uplink = new Uplink(stay, {
      ...user,
      access: (octets, signal) => requestUplink(radio, octets, signal),
      abandonDownlink: () => this.#downlink.release('is given up, since it brings no uplink'),
    });
    this.#downlink = new Downlink(stay, (pdch) => this.#uplink.request(pdch));
    radio.on('ccch', this.#onCcch);
    this.wake();
  }

  /** Whether all that was to be sent has arrived. */
  get drained(): boolean {
    return this.#uplink.idle && this.user.backlog.length === 0;
  }

  /** To call when the backlog has grown. It looks once the present event is over, when all of a packet is there. */
  wake(): void {
    if (this.#reviewDue) return;
    this.#reviewDue = true;
    void Promise.resolve().then(() => {
      this.#reviewDue = false;
      if (this.#closed) return;
      // 8.1.2.5: a phone that has a downlink asks in its acknowledgements.
      if (!this.#downlink.active) this.#uplink.access();
      const inUse = [...this.#uplink.pdchs, ...this.#downlink.pdchs];
      this.#timeslots.keep((pdch) => inUse.includes(pdch) || pdch.owing);
      if (this.drained) this.user.drained();
    });
  }

  /** What the network has not confirmed stays in the backlog. */
  close(): void {
    this.#closed = true;
    this.radio.off('ccch', this.#onCcch);
    this.#uplink.stop();
    this.#downlink.release('is left');
    this.#timeslots.keep(() => false);
  }

  #open(pdch: Pdch): PacketChannel {
    const channel = this.#locate(pdch.frequency, pdch.timeslot);
    return this.radio.open(channel, (block, frame) => this.#onBlock(block, pdch, frame));
  }

  #locate({ carrier, tsc }: Frequency, timeslot: number): PhysicalChannel {
    if (typeof carrier === 'number') return { timeslot, carrier, tsc };
    const { hsn, maio, bitmap } = carrier;
    const arfcns = this.cell.allocation?.filter((_, index) => bitmap[index]) ?? [];
    if (arfcns.length === 0) throw new Malformed(`timeslot ${timeslot} hops over no frequency that SI 1 has listed`);
    return { timeslot, carrier: { hsn, maio, arfcns }, tsc };
  }

  readonly #onCcch = (block: Octets, frame: number): void =>
    dropIfMalformed(this.user.log, 'assignment', () => {
      const assignment = decodeImmediateAssignment(block, frame);
      if (assignment?.type !== 'downlink' || !this.user.terminal.owns(assignment.tlli)) return;
      this.#downlink.assign(assignment, false);
      this.#uplink.yield();
    });

  #onBlock(block: Octets, pdch: Pdch, frame: number): void {
    // Any other size is EGPRS, for another phone.
    if (this.#closed || !PACKET_BLOCK_SIZES.includes(block.length)) return;
    const [header = 0, second = 0] = block;
    const payload = header >> 6;
    // 10.4.5: three to six blocks later.
    const pollFrame = header & 0x08 ? blockAfter(frame, 3 + ((header >> 4) & 3)) : undefined;
    let frames: Octets[] = [];
    dropIfMalformed(this.user.log, 'RLC/MAC block', () => {
      if (payload === Payload.CONTROL) this.#onControl(block.subarray(1), pdch, frame, pollFrame);
      // 10.3.1: of the messages with further headers, those that fit one block.
      else if (payload === Payload.CONTROL_WITH_HEADER && (second & 0x82) === 0x02)
        this.#onControl(block.subarray(2 + (second & 1)), pdch, frame, pollFrame);
      else if (payload === Payload.DATA && this.#downlink.isCalled((second >> 1) & 0x1f, pdch, frame))
        frames = this.#downlink.receive(block, pdch, pollFrame);
    });
    for (const each of frames) this.user.received(each);
    pdch.advance(frame);
    this.#uplink.offer(header & 7, pdch, frame);
  }

  #onControl(content: Octets, pdch: Pdch, frame: number, pollFrame: number | undefined): void {
    for (const message of decodeControl(content)) {
      if (message.type === 'page') this.user.paged(message);
      else if (this.#isCalled(message.to, pdch, frame)) {
        const answered = this.#obey(message, pdch, pollFrame);
        if (!answered && pollFrame !== undefined) pdch.send(pollFrame, reply.controlAck(this.user.terminal.tlli));
      }
    }
  }

  #isCalled({ by, value }: Address, pdch: Pdch, frame: number): boolean {
    if (by === 'uplink') return this.#uplink.isCalled(value, pdch);
    if (by === 'downlink') return this.#downlink.isCalled(value, pdch, frame);
    return by === 'tlli' && this.user.terminal.owns(value);
  }

  /** Returns whether the poll, if there is one, is taken care of. */
  #obey(message: Addressed, pdch: Pdch, pollFrame: number | undefined): boolean {
    if (message.type === 'ack') return this.#uplink.acknowledge(message, pdch, pollFrame);
    if (message.type === 'uplink') this.#uplink.assign(message, pdch);
    if (message.type === 'reject') this.#uplink.reject(message.waitSeconds);
    if (message.type === 'release' && message.uplink) this.#uplink.release();
    if (message.type === 'release' && message.downlink) this.#downlink.release('is released by the PCU');
    if (message.type === 'downlink') {
      this.#downlink.assign(message, message.to.by === 'downlink' && !message.afterRelease, pdch);
      if (pollFrame !== undefined) this.#uplink.confirmsAssignment(pollFrame);
    }
    return false;
  }
}
