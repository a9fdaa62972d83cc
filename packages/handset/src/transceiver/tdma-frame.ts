import type { CarrierControl } from './trxc.js';
import { NOISE_LEVEL, type DownlinkBurst, type Slots, type UplinkBurst } from './trxd.js';

/** TS 45.005 6.3: by how many decibels a burst has to exceed others on its channel to be received. */
const CAPTURE = 9;
/** The best carrier-to-interference ratio that the receiver tells, in dB. */
const BEST_QUALITY = 40;

type Transmission = Omit<UplinkBurst, 'quality'>;

/** One TDMA frame on all carriers of a station: what it has sent, and what the phones send back. */
export class TdmaFrame {
  /** By the index of the carrier. */
  readonly downlink: Slots<DownlinkBurst>[];
  readonly #uplink: Slots<Transmission[]>[];

  constructor(
    readonly number: number,
    private readonly carriers: readonly CarrierControl[],
  ) {
    this.downlink = carriers.map(() => []);
    this.#uplink = carriers.map(() => []);
  }

  /** The burst on a carrier, with its attenuation from the station's nominal power. */
  receive(arfcn: number, timeslot: number): DownlinkBurst | undefined {
    const index = this.#indexOf(arfcn);
    const burst = this.downlink[index]?.[timeslot];
    return burst && { bits: burst.bits, attenuation: burst.attenuation + (this.carriers[index]?.attenuation ?? 0) };
  }

  transmit(arfcn: number, timeslot: number, burst: Transmission): void {
    const slots = this.#uplink[this.#indexOf(arfcn)];
    if (slots) (slots[timeslot] ??= []).push(burst);
  }

  /** What the station receives on a carrier. Of bursts that meet in a timeslot, only a far stronger one survives. */
  uplink(index: number, collided: (timeslot: number, count: number) => void): Slots<UplinkBurst> {
    return (this.#uplink[index] ?? []).map((bursts = [], timeslot) => {
      const [strongest, ...others] = bursts.sort((a, b) => b.level - a.level);
      if (!strongest) return undefined;
      const interference = others.reduce((sum, { level }) => sum + 10 ** (level / 10), 10 ** (NOISE_LEVEL / 10));
      const quality = Math.min(BEST_QUALITY, strongest.level - 10 * Math.log10(interference));
      if (others.length === 0 || quality >= CAPTURE) return { ...strongest, quality };
      collided(timeslot, bursts.length);
      return undefined;
    });
  }

  #indexOf(arfcn: number): number {
    return this.carriers.findIndex((carrier) => carrier.arfcn === arfcn && !carrier.muted);
  }
}
