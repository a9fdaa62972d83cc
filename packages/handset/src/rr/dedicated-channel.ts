import type { Keys } from '../ciphers/a5.js';
import { encodeMessage, Protocol } from '../codec/message.js';
import { octets, type Octets } from '../codec/octets.js';
import { dropIfMalformed } from '../errors.js';
import { DataLink, type LinkEnd, type LinkParameters } from '../lapdm/data-link.js';
import { capacityOf, decodeFrame, encodeFrame, frameOf } from '../lapdm/frame.js';
import type { DedicatedLink, Measurement } from '../radio/dedicated-link.js';
import { MULTIFRAME, type Cancel } from '../radio/frame-clock.js';
import type { Tuning } from '../radio/link.js';
import type { SpeechMode } from '../speech/codecs.js';
import type { Cell } from './cell.js';
import { PHYSICAL_INFORMATION, rr } from './dedicated-messages.js';
import { Measurements } from './measurements.js';
import type { Terminal } from './terminal.js';

/**
 * Beside the ends of the main link: the SACCH has gone `silent`, the cell is `lost`, nothing has been `legible` since
 * ciphering began, or a handover's access bursts went `unanswered`.
 */
export type ChannelEnd = LinkEnd | 'silent' | 'lost' | 'illegible' | 'unanswered';

export interface ChannelUser {
  established(): void;
  received(message: Octets): void;
  ended(how: ChannelEnd): void;
  smsLinkFailed(): void;
}

const BLOCK = 23;
/** TS 44.004 7.1: a SACCH block begins with the power level and the timing advance. */
const SACCH_HEADER = 2;
const SACCH_PERIOD = 104;

// TS 44.006 5.8. T200 allows for an answer that has to queue behind those on the other SAPI.
const N200 = { 'SDCCH/4': 23, 'SDCCH/8': 23, 'TCH/F': 34, 'TCH/H': 29 } as const;
const ON_MAIN = { n201: capacityOf(BLOCK), t200: 4 * MULTIFRAME };
const ON_SACCH = { n201: capacityOf(BLOCK - SACCH_HEADER), t200: 4 * SACCH_PERIOD, n200: 5 };
/** TS 44.018 11.1.1, in frames: 320 ms on a traffic channel, and 675 ms on an SDCCH. */
const T3124 = { traffic: 70, signalling: 147 };
/** Longer than a station takes to begin ciphering too, and shorter than the timers that would hide the cause. */
const LEGIBLE_WITHIN = 10 * SACCH_PERIOD;

/** The phone's stay on one dedicated channel: the main link on SAPI 0, the SMS link on SAPI 3, and the SACCH. */
export class DedicatedChannel {
  readonly main: DataLink;
  readonly sms: DataLink;
  readonly #traffic: boolean;
  readonly #radio: DedicatedLink;
  readonly #measurements: Measurements;
  /** The phone says that it uses the power and the advance that it was told to. */
  #slowHeader = octets(0, 0);
  #garbled = false;
  #stopSupervision: Cancel | undefined;
  #stopAwaitingLegible: Cancel | undefined;
  #stopT3124: Cancel | undefined;

  constructor(
    private readonly cell: Cell,
    tuning: Tuning,
    private readonly user: ChannelUser,
    private readonly terminal: Terminal,
  ) {
    const { antenna, voice, log } = terminal;
    const link = (parameters: LinkParameters, established: () => void, ended: (how: LinkEnd) => void): DataLink =>
      new DataLink(parameters, cell.clock, {
        wake: () => this.#radio.wake(),
        received: (message) => user.received(message),
        established,
        ended,
      });
    const onMain = { ...ON_MAIN, n200: N200[tuning.kind] };
    this.#traffic = tuning.kind.startsWith('TCH');
    this.main = link(
      { sapi: 0, ...onMain },
      () => user.established(),
      (how) => user.ended(how),
    );
    // TS 24.011 2.2: beside a traffic channel, short messages take the SACCH.
    this.sms = link(
      { sapi: 3, ...(this.#traffic ? ON_SACCH : onMain) },
      () => undefined,
      () => user.smsLinkFailed(),
    );
    this.#measurements = new Measurements(cell, antenna, terminal.cells);
    this.#radio = cell.link.openDedicatedChannel(antenna, tuning, {
      block: (block) => dropIfMalformed(log, 'frame', () => this.#onMainBlock(block)),
      slowBlock: (block) => dropIfMalformed(log, 'frame', () => this.#onSacchBlock(block)),
      nextBlock: () => this.#nextMainBlock(),
      nextSlowBlock: (measurement) => this.#nextSacchBlock(measurement),
      garbled: () => (this.#garbled = true),
      hear: (frame) => voice.hear(frame),
      talk: (bits) => voice.talk(bits),
    });
    cell.on('lost', this.#onLost);
    this.#supervise();
  }

  setMode(mode: SpeechMode | undefined): void {
    this.terminal.voice.codec = mode?.codec;
    this.#radio.setMode(mode);
  }

  /** False if the radio cannot. */
  cipher(algorithm: number, keys: Keys | undefined): boolean {
    if (!this.#radio.cipher(algorithm, keys)) return false;
    this.#garbled = false;
    this.#stopAwaitingLegible?.();
    this.#stopAwaitingLegible = this.cell.clock.after(LEGIBLE_WITHIN, () => {
      if (this.#garbled && algorithm !== 0) this.user.ended('illegible');
    });
    return true;
  }

  /** TS 44.018 3.4.4.2.2: sends access bursts, and holds all else back until the cell has answered one. */
  access(reference: number): void {
    const { clock } = this.cell;
    const half = (this.#traffic ? T3124.traffic : T3124.signalling) / 2;
    this.#radio.access(reference);
    // In two halves, so that no single stall of this process uses the time up before a burst has left.
    this.#stopT3124 = clock.after(half, () => {
      this.#stopT3124 = clock.after(half, () => this.user.ended('unanswered'));
    });
  }

  /** Stops to listen and to send. Returns what the network may not have received on each link. */
  leave(): { main: Octets[]; sms: Octets[] } {
    for (const stop of [this.#stopSupervision, this.#stopAwaitingLegible, this.#stopT3124]) stop?.();
    this.cell.off('lost', this.#onLost);
    this.#radio.close();
    this.terminal.voice.codec = undefined;
    return { main: this.main.suspend(), sms: this.sms.suspend() };
  }

  readonly #onLost = (): void => this.user.ended('lost');

  #onMainBlock(block: Octets): void {
    this.#stopAwaitingLegible?.();
    const frame = decodeFrame(block, 'network');
    if (frame.type === 'UI') this.#onUnacknowledged(block);
    else if (this.#stopT3124) return;
    else if (frame.sapi === 0) this.main.receive(frame);
    else if (frame.sapi === 3 && !this.#traffic) this.sms.receive(frame);
  }

  #onSacchBlock(block: Octets): void {
    this.#stopAwaitingLegible?.();
    this.#supervise();
    this.#slowHeader = octets((block[0] ?? 0) & 0x1f, block[1] ?? 0);
    const frame = decodeFrame(block.subarray(SACCH_HEADER), 'network');
    if (frame.type === 'UI') this.#onUnacknowledged(block.subarray(SACCH_HEADER));
    else if (this.#traffic && frame.sapi === 3) this.sms.receive(frame);
  }

  /** On either channel, the message follows the address, the control field and a length. */
  #onUnacknowledged(frame: Octets): void {
    const [, , , protocol, type = 0] = frame;
    if (protocol !== Protocol.RR) return;
    if (type !== PHYSICAL_INFORMATION) return this.#measurements.learn(type, frame.subarray(5));
    this.#stopT3124?.();
    this.#stopT3124 = undefined;
    this.#radio.access(undefined);
  }

  #nextMainBlock(): Octets | undefined {
    const frame = this.main.poll() ?? (this.#traffic ? undefined : this.sms.poll());
    return frame && encodeFrame(frame, BLOCK, 'phone');
  }

  #nextSacchBlock(measurement: Measurement | undefined): Octets {
    const frame =
      (this.#traffic ? this.sms.poll() : undefined) ??
      frameOf('UI', { info: encodeMessage(rr.measurementReport(this.#measurements.results(measurement))) });
    return octets(this.#slowHeader, encodeFrame(frame, BLOCK - SACCH_HEADER, 'phone'));
  }

  /** TS 45.008 5.2 */
  #supervise(): void {
    this.#stopSupervision?.();
    const frames = this.cell.info.radioLinkTimeout * SACCH_PERIOD;
    this.#stopSupervision = this.cell.clock.after(frames, () => this.user.ended('silent'));
  }
}
