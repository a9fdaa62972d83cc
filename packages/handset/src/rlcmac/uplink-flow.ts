import type { Octets } from '../codec/octets.js';
import type { UplinkAssignment } from './assignments.js';
import type { Backlog } from './backlog.js';
import type { UplinkAck } from './control-messages.js';
import { reply } from './control-replies.js';
import type { Coding } from './data-block.js';
import { Sender } from './sender.js';
import { Timer, type Stay } from './stay.js';
import { blockAfter, type Pdch } from './timeslots.js';

// TS 44.060 13.1, in seconds. T3164 and T3166 last as long, and are these two at the start of a flow.
const T3180 = 5;
const T3182 = 5;

export type Placement = UplinkAssignment & { readonly tfi: number; readonly pdchs: readonly Pdch[] };

/** One uplink TBF with dynamic allocation (TS 44.060 8.1.1.1): it sends a block for each USF that it sees. */
export class UplinkFlow {
  /** Whether any block has gone out. */
  begun = false;
  /** The TLLI by which the network knows this flow. */
  readonly tlli: number;
  #placement: Placement;
  #coding: Coding;
  readonly #sender: Sender;
  readonly #grantTimer: Timer;
  readonly #ackTimer: Timer;

  /** `contending`: after a one-phase access, another phone may believe the flow to be its own (7.1.2.3). */
  constructor(
    private readonly stay: Stay,
    backlog: Backlog,
    placement: Placement,
    public contending: boolean,
    private readonly failed: (reason: string) => void,
  ) {
    this.tlli = stay.terminal.tlli;
    this.#placement = placement;
    this.#coding = placement.coding;
    this.#sender = new Sender(backlog, stay.options.countdownFrom);
    this.#grantTimer = new Timer(stay.clock);
    this.#ackTimer = new Timer(stay.clock);
    this.#awaitGrant();
  }

  get tfi(): number {
    return this.#placement.tfi;
  }

  get pdchs(): readonly Pdch[] {
    return this.#placement.pdchs;
  }

  move(placement: Placement): void {
    this.#placement = placement;
    this.#coding = placement.coding;
  }

  /** Takes the USF of a downlink block, which grants the uplink block after it. */
  offer(usf: number, pdch: Pdch, frame: number): void {
    const { usfs, pdchs, granularity, tfi, tlliCoding } = this.#placement;
    if (usfs.get(pdch.timeslot) !== usf || !pdchs.includes(pdch)) return;
    this.#awaitGrant();
    const coding = this.contending ? tlliCoding : this.#coding;
    const shape = { coding, tlli: this.contending ? this.tlli : undefined, timeslots: pdchs.length };
    for (let count = 1; count <= granularity; count++) {
      const due = blockAfter(frame, count);
      if (!pdch.isFree(due)) continue;
      pdch.send(due, this.#sender.next(tfi, shape) ?? reply.dummy(this.tlli));
      this.begun = true;
      this.stay.used('uplink', pdchs.length, coding);
    }
    if ((this.contending || this.#sender.waiting) && !this.#ackTimer.running)
      this.#ackTimer.start(T3182, () => this.failed(`the PCU acknowledged no block for ${T3182} s`));
  }

  /** Returns whether the network has got further. */
  acknowledge(ack: UplinkAck): boolean {
    if (this.contending) {
      if (ack.tlli === undefined) return false;
      if (ack.tlli !== this.tlli) {
        this.failed('another phone got the flow');
        return false;
      }
      this.contending = false;
    }
    this.#coding = ack.coding;
    const progress = this.#sender.acknowledge(ack) || ack.final;
    if (progress) this.#ackTimer.stop();
    return progress;
  }

  /** Stops it, and returns the frames that may not have arrived. */
  end(): Octets[] {
    this.#grantTimer.stop();
    this.#ackTimer.stop();
    return this.#sender.unconfirmed;
  }

  #awaitGrant(): void {
    this.#grantTimer.start(T3180, () => this.failed(`the PCU granted no block for ${T3180} s`));
  }
}
