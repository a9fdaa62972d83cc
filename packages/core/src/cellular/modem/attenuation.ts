import type { Bts } from '../bts/bts.js';

/** A modem whose path to each station a test can weaken. */
export interface Attenuation {
  /** Decibels on top of the path's own loss, in both directions. It begins at 0. */
  setAttenuation(bts: Bts, decibels: number): void;
  /** Whether the modem has its connection at that station, or else camps there. */
  isServedBy(bts: Bts): boolean;
}
