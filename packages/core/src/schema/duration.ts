const SECONDS_PER_UNIT: Readonly<Record<string, number>> = { '': 1, s: 1, m: 60, h: 3600 };

/** The seconds in `50`, `50s`, `2m` or `1h`; undefined for any other text. */
export function parseDuration(text: string): number | undefined {
  const [, amount, unit = ''] = /^(\d+(?:\.\d+)?)([smh]?)$/.exec(text) ?? [];
  return amount === undefined ? undefined : Number(amount) * (SECONDS_PER_UNIT[unit] ?? 1);
}
