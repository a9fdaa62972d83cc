import { fields, pack } from '../codec/bit-array.js';
import { octets, type Octets } from '../codec/octets.js';
import { SENSITIVITY, type Antenna } from '../radio/antenna.js';
import type { Measurement } from '../radio/dedicated-link.js';
import type { Cell } from './cell.js';
import { decodeFrequencyList, inOrder } from './frequency-list.js';

const SystemInformation = { 5: 0x1d, '5bis': 0x05, '5ter': 0x06 } as const;
const BA_IND = 0x10;
const REPORTED = 6;

/** TS 45.008 8.1.4 */
export const rxlev = (level: number): number => Math.min(63, Math.max(0, Math.floor(level - SENSITIVITY)));

/** 8.2.4: each step from 0.2 % doubles the share of wrong bits. */
const rxqual = (errorRate: number): number => Math.min(7, Math.max(0, Math.floor(Math.log2(errorRate / 0.001))));

/** What the phone reports on one channel: its own cell, and the neighbours that the SACCH names. */
export class Measurements {
  readonly #lists = new Map<number, readonly number[]>();
  #listVersion = 0;

  constructor(
    private readonly serving: Cell,
    private readonly antenna: Antenna,
    private readonly cells: () => readonly Cell[],
  ) {}

  /** Takes any RR message of the SACCH. */
  learn(type: number, body: Octets): void {
    if (!Object.values<number>(SystemInformation).includes(type) || body.length < 16) return;
    const version = (body[0] ?? 0) & BA_IND ? 1 : 0;
    if (version !== this.#listVersion) this.#lists.clear();
    this.#listVersion = version;
    this.#lists.set(type, decodeFrequencyList(body.subarray(0, 16)));
  }

  /** The measurement results of TS 44.018 10.5.2.20. The phone has no DTX, so the subset is the full set. */
  results(measurement: Measurement | undefined): Octets {
    const { level = SENSITIVITY, errorRate = 0.5 } = measurement ?? {};
    const neighbours = this.#neighbours();
    const [strength, quality] = [rxlev(level), rxqual(errorRate)];
    const own = fields(
      [this.#listVersion, 1],
      [strength, 7],
      [measurement ? 0 : 1, 2],
      [strength, 6],
      [quality, 4],
      [quality, 3],
      [neighbours.length, 3],
    );
    const others = neighbours.map(({ heard, index, bsic }) => fields([rxlev(heard), 6], [index, 5], [bsic, 6]));
    const results = new Uint8Array(16);
    results.set(pack(octets(own, ...others)));
    return results;
  }

  /** The strongest first. A cell counts once its SCH has told its BSIC. */
  #neighbours(): { heard: number; index: number; bsic: number }[] {
    const list = (name: keyof typeof SystemInformation): readonly number[] =>
      this.#lists.get(SystemInformation[name]) ?? [];
    // An index means nothing without the list that it counts in.
    if (!this.#lists.has(SystemInformation[5])) return [];
    const arfcns = [...inOrder([...list(5), ...list('5bis')]), ...list('5ter')];
    return this.cells()
      .flatMap((cell) => {
        const [heard, index, bsic] = [cell.link.level(this.antenna), arfcns.indexOf(cell.arfcn), cell.link.bsic];
        const counts = cell !== this.serving && heard >= SENSITIVITY && index >= 0 && index < 32;
        return counts && bsic !== undefined ? { heard, index, bsic } : [];
      })
      .sort((a, b) => b.heard - a.heard)
      .slice(0, REPORTED);
  }
}
