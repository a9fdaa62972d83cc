import type { Octets } from '../codec/octets.js';
import { FRAMES_PER_SECOND, framesBetween } from '../radio/frame-clock.js';
import type { DownlinkAssignment } from './assignments.js';
import { reply, type Demand } from './control-replies.js';
import { decodeDownlinkData } from './data-block.js';
import { Receiver } from './receiver.js';
import { Timer, type Stay } from './stay.js';
import type { Pdch } from './timeslots.js';

/** TS 44.060 13.1, in seconds. */
const T3190 = 5;

interface Flow {
  tfi: number;
  pdchs: readonly Pdch[];
  readonly receiver: Receiver;
  /** The frame of the final acknowledgement. */
  endedAt?: number;
}

/** The phone's downlink TBF, from its assignment to its release (TS 44.060 8.1.2, 9.3.2.6). */
export class Downlink {
  #flow: Flow | undefined;
  readonly #timer: Timer;

  /** `request` tells whether an acknowledgement on that PDCH is to ask for an uplink as well. */
  constructor(
    private readonly stay: Stay,
    private readonly request: (pdch: Pdch) => Demand | undefined,
  ) {
    this.#timer = new Timer(stay.clock);
  }

  get pdchs(): readonly Pdch[] {
    return this.#flow?.pdchs ?? [];
  }

  /** Whether the network is going to poll the phone. */
  get active(): boolean {
    return this.#flow !== undefined && this.#flow.endedAt === undefined;
  }

  isCalled(tfi: number, pdch: Pdch, frame: number): boolean {
    const flow = this.#flow;
    if (flow?.tfi !== tfi || !flow.pdchs.includes(pdch)) return false;
    // The timer may come late, and soon after it the TFI is another phone's.
    const patience = this.stay.options.releaseWait * FRAMES_PER_SECOND;
    return flow.endedAt === undefined || framesBetween(flow.endedAt, frame) < patience;
  }

  /** `continues`: it moves the present flow to other timeslots, and begins no new one. */
  assign({ tfi = this.#flow?.tfi, frequency, timeslots }: DownlinkAssignment, continues: boolean, via?: Pdch): void {
    const where = frequency ?? via?.frequency;
    if (tfi === undefined || !where) return;
    const pdchs = this.stay.timeslots.of({ frequency: where, timeslots });
    if (continues && this.active && this.#flow) Object.assign(this.#flow, { tfi, pdchs });
    else this.#flow = { tfi, pdchs, receiver: new Receiver() };
    this.stay.log(`downlink flow ${tfi} on timeslots ${timeslots.join()}`);
    this.#watch();
    this.stay.changed();
  }

  /** Takes a data block of this flow, which may poll for the block `pollFrame`. Returns the frames that it completes. */
  receive(block: Octets, pdch: Pdch, pollFrame: number | undefined): Octets[] {
    const flow = this.#flow;
    if (!flow) return [];
    const data = decodeDownlinkData(block);
    if (this.active) this.#watch();
    this.stay.used('downlink', flow.pdchs.length, data.coding);
    if (pollFrame !== undefined) pdch.sendLater(pollFrame, () => this.#acknowledge(flow, pdch, pollFrame));
    return flow.receiver.accept(data);
  }

  release(reason: string): void {
    if (!this.#flow) return;
    this.stay.log(`downlink flow ${this.#flow.tfi} ${reason}`);
    this.#timer.stop();
    this.#flow = undefined;
    this.stay.changed();
  }

  #acknowledge(flow: Flow, pdch: Pdch, frame: number): Octets {
    const acknowledgement = flow.receiver.acknowledgement();
    const demand = this.request(pdch);
    if (acknowledgement.final && flow === this.#flow) {
      flow.endedAt = frame;
      this.#timer.start(this.stay.options.releaseWait, () => this.release('has ended'));
      this.stay.changed();
    }
    return reply.downlinkAck(flow.tfi, acknowledgement, demand);
  }

  #watch(): void {
    this.#timer.start(T3190, () => this.release(`is given up, since no block came for ${T3190} s`));
  }
}
