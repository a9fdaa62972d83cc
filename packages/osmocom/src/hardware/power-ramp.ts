import type { Cell } from '@cellrig/core';
import { cfg, type Config } from '../config/config.js';

/**
 * The lines that take a TRX to full power and back in one step. osmo-bts would take 2 dB a second, to spare a loaded
 * cell a rush of phones; in a lab that only delays each start, and outlasts the time that a stop is given.
 */
export function withoutRamp(cell: Cell, index: number): Config {
  return cfg`
    power-ramp max-initial ${cell.transceivers[index]?.nominalPower ?? 0} dBm
    power-ramp step-size 100 dB
    power-ramp step-interval 1
  `;
}
