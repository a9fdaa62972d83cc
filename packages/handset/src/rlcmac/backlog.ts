import type { Octets } from '../codec/octets.js';

/** The LLC frames that wait for the uplink. Signalling goes before user data, by its radio priority. */
export class Backlog {
  /** Of all frames together. */
  octets = 0;
  readonly #signalling: Octets[] = [];
  readonly #data: Octets[] = [];
  readonly #urgent = new WeakSet<Octets>();

  get length(): number {
    return this.#signalling.length + this.#data.length;
  }

  get hasSignalling(): boolean {
    return this.#signalling.length > 0;
  }

  push(frame: Octets, signalling: boolean): void {
    if (signalling) this.#urgent.add(frame);
    this.#queueOf(frame).push(frame);
    this.octets += frame.length;
  }

  shift(): Octets | undefined {
    const frame = this.#signalling.shift() ?? this.#data.shift();
    this.octets -= frame?.length ?? 0;
    return frame;
  }

  /** Takes back the frames of a flow that has failed, in the order in which they were taken. */
  restore(frames: readonly Octets[]): void {
    for (const frame of frames.toReversed()) {
      this.#queueOf(frame).unshift(frame);
      this.octets += frame.length;
    }
  }

  dropData(): void {
    for (const frame of this.#data.splice(0)) this.octets -= frame.length;
  }

  dropSignalling(): void {
    for (const frame of this.#signalling.splice(0)) this.octets -= frame.length;
  }

  clear(): void {
    this.dropData();
    this.dropSignalling();
  }

  #queueOf(frame: Octets): Octets[] {
    return this.#urgent.has(frame) ? this.#signalling : this.#data;
  }
}
