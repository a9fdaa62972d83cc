import { CellrigError } from '@cellrig/core';
import type { SrsEnbConf } from './settings.js';

interface BlockSizes {
  readonly dl64: number;
  readonly dl256: number;
  readonly ul16: number;
  readonly ul64: number;
}

/**
 * The largest transport block in bits, from TS 36.213 table 7.1.7.2.1-1. The downlink has every resource block, at
 * TBS index 26, or 33 with 256-QAM. The uplink has the most blocks that PUCCH leaves and TS 36.211 5.3.3 allows
 * (4, 12, 20, 48, 72 and 96), at index 22, or 26 with 64-QAM.
 */
const BLOCK_SIZES = new Map<number, BlockSizes>([
  [6, { dl64: 4392, dl256: 5992, ul16: 2152, ul64: 2984 }],
  [15, { dl64: 11_064, dl256: 14_688, ul16: 6456, ul64: 8760 }],
  [25, { dl64: 18_336, dl256: 24_496, ul16: 10_680, ul64: 14_688 }],
  [50, { dl64: 36_696, dl256: 48_936, ul16: 25_456, ul64: 35_160 }],
  [75, { dl64: 55_056, dl256: 75_376, ul16: 39_232, ul64: 52_752 }],
  [100, { dl64: 75_376, dl256: 97_896, ul16: 51_024, ul64: 71_112 }],
]);

const SUBFRAMES_PER_SECOND = 1000;
/** Synchronisation, broadcast and PRACH are 6 blocks wide, so they take two whole subframes in ten of the narrowest cell. */
const NARROW_CELL_SHARE = 0.8;

/** The bit/s that one UE with these features can reach on one carrier. */
export function maxRate(conf: SrsEnbConf, features: readonly string[], downlink: boolean): number {
  const sizes = BLOCK_SIZES.get(conf.num_prb);
  if (!sizes) throw new CellrigError('invalid', `no LTE cell has ${conf.num_prb} resource blocks`);
  const layers = conf.transmission_mode > 2 ? 2 : 1;
  const bits = downlink
    ? layers * (features.includes('dl_qam256') ? sizes.dl256 : sizes.dl64)
    : conf.enable_ul_qam64 && features.includes('ul_qam64')
      ? sizes.ul64
      : sizes.ul16;
  return Math.round(bits * SUBFRAMES_PER_SECOND * (conf.num_prb === 6 ? NARROW_CELL_SHARE : 1));
}
