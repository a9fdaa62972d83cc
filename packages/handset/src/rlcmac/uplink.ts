import type { Octets } from '../codec/octets.js';
import { dropIfMalformed, HandsetError } from '../errors.js';
import { framesBetween } from '../radio/frame-clock.js';
import type { UplinkAssignment } from './assignments.js';
import type { Backlog } from './backlog.js';
import type { UplinkAck } from './control-messages.js';
import { reply, type Demand } from './control-replies.js';
import type { AccessOutcome } from './packet-access.js';
import { Timer, type Stay } from './stay.js';
import type { Pdch } from './timeslots.js';
import { UplinkFlow, type Placement } from './uplink-flow.js';

/** TS 44.060 7.1.3.3: how often the phone tries before it reports a failure. */
const ATTEMPTS = 4;
/** Seconds in which the network repeats a final acknowledgement that was not confirmed. */
const CLOSING = 1;

type State =
  | { readonly name: 'idle' | 'barred' }
  | { readonly name: 'accessing'; readonly abort: AbortController }
  | { readonly name: 'requested'; readonly pdch: Pdch }
  | { readonly name: 'sending'; readonly flow: UplinkFlow }
  | { readonly name: 'closing'; readonly flow: UplinkFlow };

export interface UplinkUser {
  readonly backlog: Backlog;
  access(octets: number, signal: AbortSignal): Promise<AccessOutcome>;
  /** Requests over the downlink get no answer, so the phone is to leave that and use the RACH. */
  abandonDownlink(): void;
  /** The backlog could not be sent, and is dropped. */
  failed(reason: string): void;
}

/** Gets an uplink TBF whenever there is something to send, and gives it back (TS 44.060 7.1, 8.1.2.5, 9.3.2.4). */
export class Uplink {
  #state: State = { name: 'idle' };
  #failures = 0;
  /** The last block in which the phone acknowledges an assignment that came over its present flow. */
  #lastAssignmentAck: number | undefined;
  readonly #timer: Timer;

  constructor(
    private readonly stay: Stay,
    private readonly user: UplinkUser,
  ) {
    this.#timer = new Timer(stay.clock);
  }

  get pdchs(): readonly Pdch[] {
    const state = this.#state;
    return state.name === 'requested' ? [state.pdch] : (this.#flow?.pdchs ?? []);
  }

  get idle(): boolean {
    return this.#state.name === 'idle';
  }

  isCalled(tfi: number, pdch: Pdch): boolean {
    return this.#flow?.tfi === tfi && this.#flow.pdchs.includes(pdch);
  }

  /** Asks on the RACH, if there is a need. For a phone that the network is not going to poll. */
  access(): void {
    if (!this.#wanted) return;
    const state = { name: 'accessing', abort: new AbortController() } as const;
    this.#enter(state);
    void this.user.access(this.user.backlog.octets, state.abort.signal).then((outcome) => {
      if (this.#state !== state) return;
      dropIfMalformed(this.stay.log, 'assignment', () => this.#onAccess(outcome));
      if (this.#state === state) this.#fail('the cell assigned a channel that the phone cannot use');
    });
  }

  /** What to ask for in a block that goes out on that PDCH, if there is a need. The answer is then expected there. */
  request(pdch: Pdch): Demand | undefined {
    if (!this.#wanted) return undefined;
    const { assignmentWait } = this.stay.options;
    this.#enter({ name: 'requested', pdch });
    this.#timer.start(assignmentWait, () => {
      // 8.7.2. osmo-pcu 1.1 can lose track of an assignment, and then makes no other while that downlink lasts.
      if (this.#failures > 0) this.user.abandonDownlink();
      this.#fail(`the PCU assigned no uplink within ${assignmentWait} s`);
    });
    return { octets: this.user.backlog.octets, signalling: this.user.backlog.hasSignalling };
  }

  /** Gives way to a downlink that was assigned on the CCCH, unless the network has heard from the phone by now. */
  yield(): void {
    const state = this.#state;
    if (state.name === 'accessing' || (state.name === 'sending' && state.flow.contending && !state.flow.begun))
      this.stop();
  }

  assign(assignment: UplinkAssignment, via: Pdch): void {
    const state = this.#state;
    if (state.name === 'requested') this.#begin(assignment, via);
    else if (state.name === 'sending') {
      const placement = this.#place({ ...assignment, tfi: assignment.tfi ?? state.flow.tfi }, via);
      if (placement) state.flow.move(placement);
      this.stay.changed();
    }
  }

  /** The phone has been given a downlink over this flow, and confirms that in the block `frame`. */
  confirmsAssignment(frame: number): void {
    this.#lastAssignmentAck = frame;
  }

  offer(usf: number, pdch: Pdch, frame: number): void {
    if (this.#state.name === 'sending') this.#state.flow.offer(usf, pdch, frame);
  }

  /** Returns whether it answers the poll itself. */
  acknowledge(ack: UplinkAck, pdch: Pdch, pollFrame: number | undefined): boolean {
    const flow = this.#flow;
    if (!flow) return true;
    if (flow.acknowledge(ack)) this.#failures = 0;
    if (flow !== this.#flow || flow.contending) return true;
    if (!ack.final) return false;
    flow.end();
    const state = { name: 'closing', flow } as const;
    this.#enter(state);
    this.#timer.start(CLOSING, () => this.#enter({ name: 'idle' }));
    if (pollFrame !== undefined)
      pdch.sendLater(pollFrame, () => (this.#flow === flow ? this.#confirm(flow, ack, pdch, pollFrame) : undefined));
    return true;
  }

  reject(waitSeconds: number): void {
    if (this.#state.name === 'requested') this.#fail('the PCU has no uplink to give', waitSeconds);
  }

  release(): void {
    if (this.#state.name === 'sending') this.#fail('the PCU released the flow');
  }

  /** What the network has not confirmed goes back to the backlog. */
  stop(): void {
    this.#enter({ name: 'idle' }, true);
  }

  get #flow(): UplinkFlow | undefined {
    return 'flow' in this.#state ? this.#state.flow : undefined;
  }

  get #wanted(): boolean {
    return this.idle && this.user.backlog.length > 0;
  }

  #onAccess(outcome: AccessOutcome): void {
    if (outcome.type === 'failure') return this.#fail(outcome.reason, outcome.waitSeconds);
    if (outcome.type === 'uplink') return this.#begin(outcome, undefined);
    const pdch = this.stay.timeslots.at(outcome.frequency, outcome.timeslot);
    // Not by way of `#enter`, which would begin another access.
    this.#state = { name: 'idle' };
    pdch.send(outcome.frame, this.#resourceRequest(pdch) ?? reply.dummy(this.stay.terminal.tlli));
  }

  #begin(assignment: UplinkAssignment, via: Pdch | undefined): void {
    const placement = this.#place(assignment, via);
    if (!placement) return;
    const { tfi, usfs, coding } = placement;
    this.stay.log(`uplink flow ${tfi} on timeslots ${[...usfs.keys()].join()} in CS-${coding + 1}`);
    const flow = new UplinkFlow(this.stay, this.user.backlog, placement, !via, (reason) => this.#fail(reason));
    this.#lastAssignmentAck = undefined;
    this.#enter({ name: 'sending', flow });
  }

  #place(assignment: UplinkAssignment, via: Pdch | undefined): Placement | undefined {
    const { tfi, frequency = via?.frequency, usfs } = assignment;
    if (tfi === undefined || !frequency) return undefined;
    return { ...assignment, tfi, pdchs: this.stay.timeslots.of({ frequency, timeslots: [...usfs.keys()] }) };
  }

  /** 9.3.2.4.2 */
  #confirm(flow: UplinkFlow, { mayRenew }: UplinkAck, pdch: Pdch, frame: number): Octets | undefined {
    // osmo-pcu 1.1 forgets a flow's other polls when it ends, and with them the downlink that it has just assigned.
    // If this block stays empty, it asks again.
    if (this.#lastAssignmentAck !== undefined && framesBetween(frame, this.#lastAssignmentAck) > 0) return undefined;
    const { tlli } = this.stay.terminal;
    this.#state = { name: 'idle' };
    const renewal = mayRenew && tlli === flow.tlli ? this.#resourceRequest(pdch) : undefined;
    if (!renewal) this.#enter({ name: 'idle' });
    return renewal ?? reply.controlAck(tlli);
  }

  #resourceRequest(pdch: Pdch): Octets | undefined {
    const demand = this.request(pdch);
    return demand && reply.resourceRequest(this.stay.terminal.tlli, this.stay.capability, demand);
  }

  #fail(reason: string, waitSeconds = 0): void {
    this.stay.log(`no uplink: ${reason}`);
    this.#enter({ name: 'barred' }, true);
    this.#timer.start(waitSeconds, () => this.#enter({ name: 'idle' }));
    if (++this.#failures < ATTEMPTS) return;
    this.#failures = 0;
    this.user.backlog.clear();
    this.user.failed(reason);
  }

  #enter(state: State, abnormally = false): void {
    const before = this.#state;
    this.#state = state;
    this.#timer.stop();
    if (before.name === 'accessing') before.abort.abort(new HandsetError('released', 'the access is called off'));
    if (before.name === 'sending' && abnormally) this.user.backlog.restore(before.flow.end());
    this.stay.changed();
  }
}
