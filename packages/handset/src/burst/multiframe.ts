// Which frames belong to which logical channel (TS 45.002 7).
import { MULTIFRAME } from '../radio/frame-clock.js';
import type { Tuning } from '../radio/link.js';

/** Which of a channel's bursts a frame has, counted from the start of a block. Undefined if it has none. */
export type Schedule = (frame: number) => number | undefined;

export interface Schedules {
  readonly downlink: Schedule;
  readonly uplink: Schedule;
}

/** One block of four bursts in each period. */
function block(first: number, period: number, spacing = 1): Schedule {
  return (frame) => {
    const index = ((frame + period - (first % period)) % period) / spacing;
    return index < 4 && Number.isInteger(index) ? index : undefined;
  };
}

/** Tables 3 and 4: on a control timeslot, the uplink follows 15 frames after the downlink. */
const control = (first: number, period: number): Schedules => ({
  downlink: block(first, period),
  uplink: block(first + 15, period),
});

export function sdcch({ kind, subslot }: Tuning): Schedules {
  return control(kind === 'SDCCH/8' ? 4 * subslot : 22 + 4 * subslot + (subslot & 2), MULTIFRAME);
}

export function sacch({ kind, subslot, timeslot }: Tuning): Schedules {
  if (kind === 'SDCCH/4') return control(42 + 4 * (subslot & 1) + MULTIFRAME * (subslot >> 1), 2 * MULTIFRAME);
  if (kind === 'SDCCH/8') return control(32 + 4 * (subslot & 3) + MULTIFRAME * (subslot >> 2), 2 * MULTIFRAME);
  const both = block(12 + 13 * (kind === 'TCH/F' ? timeslot : (timeslot & 6) + subslot), 104, 26);
  return { downlink: both, uplink: both };
}

/** Table 1: counts a traffic channel's bursts through its multiframe, which has 24 at full rate and 12 at half. */
export function traffic({ kind, subslot }: Tuning): Schedule {
  return (frame) => {
    if (frame % 13 === 12) return undefined;
    const index = (frame % 26) - (frame % 26 > 12 ? 1 : 0);
    if (kind === 'TCH/F') return index;
    return index % 2 === subslot ? index >> 1 : undefined;
  };
}

/** Table 6: every thirteenth frame is idle or has the PTCCH. */
export const pdtch: Schedule = (frame) => (frame % 13 === 12 ? undefined : (frame % 13) % 4);

export const isSch = (frame: number): boolean => (frame % MULTIFRAME) % 10 === 1;

/** The BCCH and the CCCH. A combined timeslot gives its last six blocks to SDCCHs. */
export function common(frame: number, combined: boolean): number | undefined {
  const at = frame % MULTIFRAME;
  return at % 10 < 2 || (combined && at >= 20) ? undefined : ((at % 10) - 2) % 4;
}

export const isBcch = (frame: number): boolean => frame % MULTIFRAME < 6;

/** Table 5 */
export function isRach(frame: number, combined: boolean): boolean {
  const at = frame % MULTIFRAME;
  return !combined || at === 4 || at === 5 || (at >= 14 && at <= 36) || at === 45 || at === 46;
}
