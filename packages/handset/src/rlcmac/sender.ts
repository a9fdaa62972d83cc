import type { Octets } from '../codec/octets.js';
import type { Backlog } from './backlog.js';
import { ahead, encodeUplinkData, MODULUS, WINDOW, type Acknowledgement } from './data-block.js';
import { Segmenter, type Segment, type Shape } from './segmenter.js';

interface Outstanding extends Segment {
  readonly sequence: number;
  /** V(B) */
  state: 'pending' | 'lost' | 'received';
  /** The count of transmissions when it last went out. */
  turn: number;
}

/** The sending end of an uplink flow in acknowledged mode (TS 44.060 9.1): which block goes out next. */
export class Sender {
  readonly #segmenter: Segmenter;
  /** From V(A) up to V(S). */
  readonly #window: Outstanding[] = [];
  #next = 0;
  #turn = 0;

  constructor(backlog: Backlog, countdownFrom: number) {
    this.#segmenter = new Segmenter(backlog, countdownFrom);
  }

  /** Whether it can do nothing but repeat itself until an acknowledgement comes. */
  get waiting(): boolean {
    return this.#segmenter.finished || this.#window.length === WINDOW;
  }

  /** The frames that the network may not have whole. */
  get unconfirmed(): Octets[] {
    return [...this.#window.flatMap(({ completes }) => completes), ...this.#segmenter.unsent];
  }

  /** 9.1.3.1: a lost block, or else a new one, or else the one that has waited longest for its acknowledgement. */
  next(tfi: number, shape: Shape): Octets | undefined {
    const block = this.#window.find(({ state }) => state === 'lost') ?? this.#fresh(shape) ?? this.#longestPending();
    if (!block) return undefined;
    block.state = 'pending';
    block.turn = this.#turn++;
    return encodeUplinkData(block, tfi, this.#window.length === WINDOW);
  }

  /** 9.1.8.1. Returns whether the window has moved. */
  acknowledge({ start, received }: Acknowledgement): boolean {
    for (const block of this.#window) {
      const back = ahead(start, block.sequence);
      if (back === 0 || back > WINDOW || block.state === 'received') continue;
      // An old or a false report, whose `start` lies outside the window, says nothing about these blocks.
      if (ahead(this.#next, start) + back <= this.#window.length)
        block.state = received[WINDOW - back] ? 'received' : 'lost';
    }
    const before = this.#window.length;
    while (this.#window[0]?.state === 'received') this.#window.shift();
    return this.#window.length < before;
  }

  #fresh(shape: Shape): Outstanding | undefined {
    if (this.waiting) return undefined;
    const block: Outstanding = { ...this.#segmenter.next(shape), sequence: this.#next, state: 'pending', turn: 0 };
    this.#next = (this.#next + 1) % MODULUS;
    this.#window.push(block);
    return block;
  }

  #longestPending(): Outstanding | undefined {
    let longest: Outstanding | undefined;
    for (const block of this.#window)
      if (block.state === 'pending' && block.turn < (longest?.turn ?? Infinity)) longest = block;
    return longest;
  }
}
