import type { Cell } from '@cellrig/core';
import { cfg, type Config } from '../config/config.js';

/** In dBm. A station reduces from its own full power, which a lab's `nominal_power` may overstate. */
const WEAKEST_STATION = 23;

/**
 * The lines that take a TRX to its power and back in one step. osmo-bts would take 2 dB a second, to spare a loaded
 * cell a rush of phones; in a lab that only delays each start, and outlasts the time that a stop is given.
 */
export function withoutRamp(cell: Cell, index: number): Config {
  const { nominalPower = 0, maxPowerRed = 0 } = cell.transceivers[index] ?? {};
  // A sysmoBTS or OC-2G sends with max-initial from its first burst, and only then turns to what the BSC has asked for.
  return cfg`
    power-ramp max-initial ${Math.min(nominalPower, WEAKEST_STATION) - maxPowerRed} dBm
    power-ramp step-size 100 dB
    power-ramp step-interval 1
  `;
}
