import { LineCounters } from '@cellrig/srsran';

/** Follows srsenb's console. */
export class EnbConsole {
  readonly counters = new LineCounters({
    prach_received: /RACH: +(tti|slot)=/,
    rrc_connections: /User 0x[0-9a-f]+ connected/,
    rrc_releases: /Disconnecting rnti=/,
    s1_handovers_started: /Starting S1 Handover/,
  });

  /** The frequencies in Hz of each carrier that the radio has been tuned to, by its index. */
  readonly carriers = new Map<number, { downlink: number; uplink: number }>();

  read(line: string): void {
    this.counters.read(line);
    const [, dl, ul, index] = /Setting frequency: DL=([\d.]+) Mhz,.* UL=([\d.]+) MHz for cc_idx=(\d+)/.exec(line) ?? [];
    if (index !== undefined) this.carriers.set(Number(index), { downlink: hertz(dl), uplink: hertz(ul) });
  }
}

const hertz = (megahertz: string | undefined): number => Math.round(Number(megahertz) * 1e6);
