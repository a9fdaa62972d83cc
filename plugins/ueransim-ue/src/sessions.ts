import type { PduSession, SessionRequest } from '@cellrig/5g';
import { z } from '@cellrig/core';

/** nr-cli prints a missing value as `null`. */
const text = z
  .string()
  .optional()
  .transform((value) => (value === 'null' || value === '' ? undefined : value));

const session = z.object({
  state: z.string(),
  apn: text,
  address: text,
  ambr: text,
  's-nssai': z.object({ sst: z.string(), sd: text }).optional().catch(undefined),
});

const UNITS = 'KMGTP';

/** From `up[1000000Kb/s] down[2Gb/s]`. */
function rateIn(ambr: string | undefined, direction: 'up' | 'down'): number | undefined {
  const [, value, unit = ''] = new RegExp(`${direction}\\[(\\d+)([${UNITS}])b/s\\]`).exec(ambr ?? '') ?? [];
  return value === undefined ? undefined : Number(value) * 1000 ** (UNITS.indexOf(unit) + 1);
}

/** The active sessions in the answer to `ps-list`. */
export function sessionsIn(answer: unknown): PduSession[] {
  const listed = typeof answer === 'object' && answer !== null ? z.record(z.string(), session).parse(answer) : {};
  return Object.entries(listed).flatMap(([title, { state, apn, address, ambr, 's-nssai': slice }]) => {
    if (state !== 'PS-ACTIVE' || address === undefined) return [];
    const sd = slice?.sd === undefined ? {} : { sd: Number(slice.sd).toString(16).padStart(6, '0') };
    return {
      id: Number(/\d+$/.exec(title)?.[0]),
      addr: address,
      dnn: apn,
      slice: slice && { sst: Number(slice.sst), ...sd },
      downlink: rateIn(ambr, 'down'),
      uplink: rateIn(ambr, 'up'),
    };
  });
}

export function establishCommand({ dnn, slice }: SessionRequest): string {
  const options = { sst: slice?.sst, sd: slice?.sd === undefined ? undefined : parseInt(slice.sd, 16), dnn };
  const given = Object.entries(options).flatMap(([name, value]) => (value === undefined ? [] : `--${name} ${value}`));
  return ['ps-establish IPv4', ...given].join(' ');
}
