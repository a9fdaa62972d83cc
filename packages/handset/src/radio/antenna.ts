/** Where one phone stands. A link tells phones apart by it. */
export class Antenna {
  /** Decibels between the phone and each station, by the station's name. */
  readonly attenuation = new Map<string, number>();
}
