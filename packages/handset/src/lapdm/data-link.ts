import { octets, same, type Octets } from '../codec/octets.js';
import type { Cancel, FrameClock } from '../radio/frame-clock.js';
import { frameOf, type Frame } from './frame.js';

export interface LinkParameters {
  readonly sapi: number;
  /** The most octets of information in a frame. */
  readonly n201: number;
  /** How often an I frame is repeated. */
  readonly n200: number;
  /** TDMA frames to wait for an answer. */
  readonly t200: number;
}

/** `contention`: the network has given the channel to another phone. */
export type LinkEnd = 'released' | 'contention' | 'failed';

export interface LinkUser {
  /** There may be something to `poll` for. */
  wake(): void;
  established(): void;
  received(message: Octets): void;
  ended(how: LinkEnd): void;
}

/** TS 44.006 5.8.2.1: how often SABM and DISC are repeated. */
const N200_UNNUMBERED = 5;
/** TS 44.006 5.8.5 */
const MAX_MESSAGE = 251;

const next = (sequence: number): number => (sequence + 1) % 8;

/** One end of an acknowledged LAPDm link (TS 44.006 5.4 to 5.6). The window is one frame. */
export class DataLink {
  #state: 'idle' | 'establishing' | 'established' | 'recovering' | 'releasing' = 'idle';
  #sendSequence = 0;
  #receiveSequence = 0;
  /** Messages that the peer has not acknowledged in full, and how much of the first it has. */
  readonly #queue: Octets[] = [];
  #acknowledgedOctets = 0;
  #segments = octets();
  /** The last command. T200 repeats it. */
  #command: Frame | undefined;
  #commandDue = false;
  #unacknowledged = false;
  #repeats = 0;
  #peerBusy = false;
  #unansweredSabms = 0;
  readonly #responses: Frame[] = [];
  #owesAcknowledgement = false;
  #stopT200: Cancel | undefined;

  constructor(
    private readonly parameters: LinkParameters,
    private readonly clock: FrameClock,
    private readonly user: LinkUser,
  ) {}

  /** With a first message, the link resolves contention for the channel (5.4.1.4). */
  establish(first: Octets = octets()): void {
    this.#enter('establishing');
    this.#issue(frameOf('SABM', { poll: true, info: first }));
  }

  /** Establishes the link if need be. */
  send(message: Octets): void {
    this.#queue.push(message);
    if (this.#state === 'idle') this.establish();
    else this.user.wake();
  }

  release(): void {
    this.#enter('releasing');
    this.#issue(frameOf('DISC', { poll: true }));
  }

  /** Ends the link without telling the peer (5.4.4.4), and returns the messages that may not have reached it. */
  suspend(): Octets[] {
    this.#enter('idle');
    return this.#queue.splice(0);
  }

  /** The frame to transmit now, if there is one. */
  poll(): Frame | undefined {
    const frame = this.#responses.shift() ?? this.#nextCommand();
    if (frame && frame.type !== 'I' && frame.type !== 'RR' && frame.type !== 'REJ')
      return { ...frame, sapi: this.parameters.sapi };
    if (!frame && !this.#owesAcknowledgement) return undefined;
    this.#owesAcknowledgement = false;
    return { ...(frame ?? frameOf('RR')), sapi: this.parameters.sapi, nr: this.#receiveSequence };
  }

  receive(frame: Frame): void {
    if (frame.type === 'UI') return;
    if (frame.type === 'SABM') this.#onSabm(frame);
    else if (frame.type === 'DISC') this.#onDisc(frame);
    else if (frame.type === 'UA') this.#onUa(frame);
    else if (frame.type === 'DM') this.#onDm(frame);
    else if (this.#state === 'established' || this.#state === 'recovering') this.#onNumbered(frame);
    else if (this.#state === 'idle' && frame.command && frame.poll) this.#responses.push(frameOf('DM', { poll: true }));
    this.user.wake();
  }

  #onSabm({ poll, info }: Frame): void {
    if (this.#state === 'releasing') return void this.#responses.push(frameOf('DM', { poll }));
    this.#enter('established');
    this.#responses.push(frameOf('UA', { poll, info }));
    this.user.established();
  }

  #onDisc({ poll }: Frame): void {
    const wasUp = this.#state !== 'idle' && this.#state !== 'establishing';
    if (wasUp) this.#enter('idle');
    this.#responses.push(frameOf(wasUp ? 'UA' : 'DM', { poll }));
    if (wasUp) this.#end('released');
  }

  #onUa({ poll, info }: Frame): void {
    if (!poll) return;
    if (this.#state === 'releasing') return this.#end('released');
    // A UA that we did not ask for answers another phone: the network has taken the channel away without a word.
    if (this.#unansweredSabms === 0) return this.#state === 'idle' ? undefined : this.#end('contention');
    this.#unansweredSabms--;
    if (this.#state !== 'establishing') return;
    // 5.4.1.4: the UA must echo our SABM's payload.
    if (!same(info, this.#command?.info ?? octets())) return this.#end('contention');
    this.#enter('established');
    this.user.established();
  }

  #onDm({ poll }: Frame): void {
    if (this.#state === 'releasing' && poll) this.#end('released');
    else if (poll ? this.#state === 'establishing' || this.#state === 'recovering' : this.#state === 'established')
      this.#end('failed');
  }

  #onNumbered(frame: Frame): void {
    if (!this.#acknowledge(frame.nr)) return this.#end('failed');
    if (frame.type === 'I') return this.#onInformation(frame);

    this.#peerBusy = frame.type === 'RNR';
    if (frame.command && frame.poll) this.#responses.push(frameOf('RR', { poll: true }));
    // 5.5.7: only the answer to our poll ends timer recovery. Outside it, an F bit is a late copy of such an answer.
    const final = !frame.command && frame.poll;
    if (this.#state === 'recovering' ? final : frame.type === 'REJ' && !final) {
      this.#state = 'established';
      this.#settle();
      if (this.#unacknowledged && this.#command && !this.#peerBusy) this.#issue({ ...this.#command, poll: false });
    }
    // 5.5.5: a busy peer is polled until it is ready again.
    if (this.#peerBusy && this.#command) this.#stopT200 ??= this.#startT200();
    else if (this.#unacknowledged && !this.#commandDue) this.#stopT200 ??= this.#startT200();
  }

  #onInformation({ ns, poll, more, info }: Frame): void {
    if (ns !== this.#receiveSequence) return void this.#responses.push(frameOf('REJ', { poll }));
    this.#receiveSequence = next(ns);
    this.#owesAcknowledgement = true;
    if (poll) this.#responses.push(frameOf('RR', { poll }));

    const message = octets(this.#segments, info);
    if (message.length > MAX_MESSAGE) return this.#end('failed');
    this.#segments = more ? message : octets();
    if (!more) this.user.received(message);
  }

  /** False for an N(R) that acknowledges what was never sent (5.7.4). */
  #acknowledge(nr: number): boolean {
    if (!this.#unacknowledged || !this.#command) return nr === this.#sendSequence;
    if (nr !== this.#sendSequence) return nr === this.#command.ns;
    this.#unacknowledged = false;
    this.#acknowledgedOctets = this.#command.more ? this.#acknowledgedOctets + this.#command.info.length : 0;
    if (!this.#command.more) this.#queue.shift();
    if (this.#state === 'established') this.#settle();
    return true;
  }

  #nextCommand(): Frame | undefined {
    const [message] = this.#queue;
    if (message && this.#state === 'established' && !this.#unacknowledged && !this.#peerBusy) {
      const end = this.#acknowledgedOctets + this.parameters.n201;
      const info = message.subarray(this.#acknowledgedOctets, end);
      this.#command = frameOf('I', { ns: this.#sendSequence, more: end < message.length, info });
      this.#sendSequence = next(this.#sendSequence);
      this.#unacknowledged = true;
    } else if (!this.#commandDue) return undefined;
    if (this.#command?.type === 'SABM') this.#unansweredSabms++;
    this.#commandDue = false;
    this.#stopT200?.();
    this.#stopT200 = this.#startT200();
    return this.#command;
  }

  #startT200(): Cancel {
    return this.clock.after(this.parameters.t200, () => {
      const numbered = this.#command?.type === 'I';
      if (!this.#command || ++this.#repeats > (numbered ? this.parameters.n200 : N200_UNNUMBERED))
        return this.#end(this.#state === 'releasing' ? 'released' : 'failed');
      if (numbered) this.#state = 'recovering';
      this.#issue({ ...this.#command, poll: true });
    });
  }

  #issue(command: Frame): void {
    this.#command = command;
    this.#commandDue = true;
    this.user.wake();
  }

  /** The peer has answered: nothing is to be repeated. */
  #settle(): void {
    this.#stopT200?.();
    this.#stopT200 = undefined;
    this.#commandDue = false;
    this.#repeats = 0;
  }

  #enter(state: 'idle' | 'establishing' | 'established' | 'releasing'): void {
    this.#state = state;
    this.#settle();
    this.#sendSequence = this.#receiveSequence = this.#acknowledgedOctets = 0;
    this.#unacknowledged = this.#peerBusy = this.#owesAcknowledgement = false;
    this.#segments = octets();
    this.#command = undefined;
  }

  #end(how: LinkEnd): void {
    this.#enter('idle');
    this.user.ended(how);
  }
}
