import { labClock } from '@cellrig/core';
import { sameArea, samePlmn } from '../codec/identity.js';
import type { Antenna } from '../radio/antenna.js';
import type { Cell } from '../rr/cell.js';
import { rxlev } from '../rr/measurements.js';

/** TS 45.008 6.6.2: for how long another cell has to be better. */
const RESELECTION_SECONDS = 5;

/** Which of the suitable cells a phone camps on (TS 45.008 6.4 and 6.6). */
export class CellSelection {
  #rival: { readonly cell: Cell; readonly timer: NodeJS.Timeout; proven: boolean } | undefined;

  /** `due` asks for another `choose`. */
  constructor(
    private readonly antenna: Antenna,
    private readonly imsi: string,
    private readonly due: () => void,
  ) {}

  /** The path loss criterion C1. */
  reaches(cell: Cell): boolean {
    return this.#c1(cell) >= 0;
  }

  /** Stays on the present cell until another of its network has been better for long enough. The home network comes first. */
  choose(suitable: readonly Cell[], present: Cell | undefined, idle: boolean): Cell | undefined {
    const ranked = suitable.toSorted((a, b) => this.#c2(b) - this.#c2(a));
    if (!present || !suitable.includes(present)) {
      this.stop();
      return ranked.find(({ info: { area } }) => this.imsi.startsWith(area.plmn.mcc + area.plmn.mnc)) ?? ranked[0];
    }
    const { area, hysteresis } = present.info;
    const better = ranked.find(
      (cell) =>
        idle &&
        samePlmn(cell.info.area.plmn, area.plmn) &&
        this.#c2(cell) > this.#c2(present) + (sameArea(cell.info.area, area) ? 0 : hysteresis),
    );
    if (better !== this.#rival?.cell) this.#watch(better);
    return this.#rival?.proven ? this.#rival.cell : present;
  }

  stop(): void {
    clearTimeout(this.#rival?.timer);
    this.#rival = undefined;
  }

  #watch(cell: Cell | undefined): void {
    this.stop();
    if (!cell) return;
    const prove = (): void => {
      rival.proven = true;
      this.due();
    };
    const rival = (this.#rival = {
      cell,
      timer: labClock.setTimeout(prove, RESELECTION_SECONDS * 1000).unref(),
      proven: false as boolean,
    });
  }

  #c1(cell: Cell): number {
    return rxlev(cell.link.level(this.antenna)) - cell.info.minimumLevel;
  }

  #c2(cell: Cell): number {
    return this.#c1(cell) + cell.info.reselectOffset;
  }
}
