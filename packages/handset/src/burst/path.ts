import { BURST_KEY_BITS, type Keystream } from '../ciphers/a5.js';
import type { BitArray } from '../codec/bit-array.js';
import { soften, type SoftBits } from '../coding/bits.js';
import { HL, PAYLOAD } from '../coding/interleaving.js';
import { NEAR_LEVEL } from '../radio/antenna.js';
import type { Measurement } from '../radio/dedicated-link.js';
import type { PhysicalChannel } from '../radio/link.js';
import type { TdmaFrame } from '../transceiver/tdma-frame.js';
import { NOMINAL_POWER } from '../transceiver/trxc.js';
import { NOISE_LEVEL } from '../transceiver/trxd.js';
import { accessBurst, normalBurst, payloadOf } from './formats.js';
import { arfcnIn } from './hopping.js';

/** In dBm. No receiver finds a weaker burst. */
const DETECTABLE = NOISE_LEVEL + 2;
/** From here on, noise spoils no bit. */
const STRONG = NOISE_LEVEL + 12;

/** Turns bits over as white noise does to a differential receiver. Returns how many. */
function disturb(bits: SoftBits, level: number): number {
  if (level >= STRONG) return 0;
  const rate = Math.exp(-(10 ** ((level - NOISE_LEVEL) / 10))) / 2;
  let errors = 0;
  for (let at = 0; at < bits.length; at++) {
    if (Math.random() >= rate) continue;
    bits[at] = -(bits[at] ?? 0);
    errors++;
  }
  return errors;
}

/** TS 45.005 4.1.1: the dBm for a power control level, from a phone of the band's usual class. */
function powerAt(level: number, arfcn: number): number {
  if (arfcn >= 512 && arfcn <= 885) return level > 28 ? 30 : Math.max(0, 30 - 2 * level);
  return Math.min(33, Math.max(5, 39 - 2 * level));
}

/** The way between one phone and a station on one physical channel: hopping, ciphering, loss and noise. */
export class Path {
  /** The power control level that the station has ordered. */
  powerLevel = 0;
  #keystream: Keystream | undefined;
  #keys: { readonly frame: number; readonly bits: BitArray } | undefined;
  #sums = { bursts: 0, levels: 0, errors: 0 };
  #level = NOISE_LEVEL;

  constructor(
    private readonly channel: Required<PhysicalChannel>,
    private readonly attenuation: () => number,
  ) {}

  /** Whether the last burst was too strong for noise to have spoilt it. */
  get strong(): boolean {
    return this.#level >= STRONG;
  }

  cipher(keystream: Keystream | undefined): void {
    this.#keystream = keystream;
    this.#keys = undefined;
  }

  /** The payload of this frame's normal burst, if one can be heard. */
  receive(frame: TdmaFrame): SoftBits | undefined {
    const { carrier, timeslot, tsc } = this.channel;
    const burst = frame.receive(arfcnIn(frame.number, carrier), timeslot);
    const payload = burst && payloadOf(burst.bits, tsc);
    if (!payload) return undefined;
    this.#level = NEAR_LEVEL - burst.attenuation - this.attenuation();
    if (this.#level < DETECTABLE) return undefined;
    const soft = soften(this.#crypt(payload, frame.number, 0));
    this.#sums.bursts++;
    this.#sums.levels += this.#level;
    this.#sums.errors += disturb(soft, this.#level);
    return soft;
  }

  /** Sends the payload that is `index`th in `bursts`. */
  transmit(frame: TdmaFrame, bursts: BitArray, index: number): void {
    const payload = this.#crypt(bursts.slice(index * PAYLOAD, (index + 1) * PAYLOAD), frame.number, BURST_KEY_BITS);
    this.#radiate(frame, normalBurst(payload, this.channel.tsc), this.channel.tsc);
  }

  transmitAccess(frame: TdmaFrame, coded: BitArray): void {
    this.#radiate(frame, accessBurst(coded), 0);
  }

  /** Over the bursts since the last call. Undefined if there were none. */
  measure(): Measurement | undefined {
    const { bursts, levels, errors } = this.#sums;
    this.#sums = { bursts: 0, levels: 0, errors: 0 };
    return bursts === 0 ? undefined : { level: levels / bursts, errorRate: errors / (bursts * PAYLOAD) };
  }

  #radiate(frame: TdmaFrame, burst: BitArray, tsc: number): void {
    const arfcn = arfcnIn(frame.number, this.channel.carrier);
    const level = NEAR_LEVEL - NOMINAL_POWER + powerAt(this.powerLevel, arfcn) - this.attenuation();
    if (level < DETECTABLE) return;
    const bits = soften(burst);
    disturb(bits, level);
    frame.transmit(arfcn, this.channel.timeslot, { bits, level, tsc });
  }

  /** The stealing flags stay in clear. */
  #crypt(payload: BitArray, frame: number, offset: number): BitArray {
    if (!this.#keystream) return payload;
    if (this.#keys?.frame !== frame) this.#keys = { frame, bits: this.#keystream(frame) };
    const { bits } = this.#keys;
    for (let bit = 0; bit < BURST_KEY_BITS; bit++) {
      const at = bit < HL ? bit : bit + 2;
      payload[at] = (payload[at] ?? 0) ^ (bits[offset + bit] ?? 0);
    }
    return payload;
  }
}
