const SECONDS_PER_UNIT: Readonly<Record<string, number>> = { '': 1, s: 1, m: 60, h: 3600, d: 86_400 };
const AMOUNT = String.raw`\d+(?:\.\d+)?`;

/** Seconds without a unit, or else amounts with falling units. */
export const DURATION = new RegExp(`^(?:${AMOUNT}|(?=.)(?:${AMOUNT}d)?(?:${AMOUNT}h)?(?:${AMOUNT}m)?(?:${AMOUNT}s)?)$`);

/** The seconds in `50`, `50s`, `2m`, `1h30m` or `2d`; undefined for any other text. */
export function parseDuration(text: string): number | undefined {
  if (!DURATION.test(text)) return undefined;
  const parts = [...text.matchAll(/([\d.]+)(\D?)/g)];
  return parts.reduce((sum, [, amount, unit = '']) => sum + Number(amount) * (SECONDS_PER_UNIT[unit] ?? 1), 0);
}
