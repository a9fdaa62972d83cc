import { EventEmitter } from 'node:events';

/** The level in dBm at which a phone hears a station that sends at its nominal power, with no attenuation set. */
export const NEAR_LEVEL = -60;
/** The least level at which a phone can read a cell's broadcasts: RXLEV 0. */
export const SENSITIVITY = -110;

/** Where one phone stands. A link tells phones apart by it. */
export class Antenna extends EventEmitter<{ moved: [] }> {
  readonly #attenuations = new Map<string, number>();

  /** Decibels between the phone and the station of that name, in both directions. */
  attenuation(station: string): number {
    return this.#attenuations.get(station) ?? 0;
  }

  attenuate(station: string, decibels: number): void {
    this.#attenuations.set(station, decibels);
    this.emit('moved');
  }
}
