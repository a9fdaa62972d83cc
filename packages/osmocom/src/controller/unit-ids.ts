import { CellrigError, type Bts } from '@cellrig/core';

/** The ip.access unit ids in a config of a station or a controller, in order, each as `SITE/BTS`. */
export function unitIdsIn(config: string): string[] {
  const lines = config.matchAll(/^\s*(?:ipa unit-id|ip\.access unit_id) +(\d+) +(\d+)/gm);
  return Array.from(lines, ([, site, bts]) => `${Number(site)}/${Number(bts)}`);
}

export function wrongUnitId(bts: Bts, bscAddr: string, announced: string, expected = 'none'): CellrigError {
  return new CellrigError(
    'rejected',
    `the BSC at ${bscAddr} refused the OML link of ${bts.label()}: the station calls with unit id ${announced}, ` +
      `and the BSC has unit id ${expected} for it. Give both sides the same.`,
  );
}
