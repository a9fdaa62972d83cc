import type { Context } from '@cellrig/core';
import { RateCounters } from '@cellrig/osmocom';

export default function createRateCounters(
  _context: Context,
  ...args: ConstructorParameters<typeof RateCounters>
): RateCounters {
  return new RateCounters(...args);
}
