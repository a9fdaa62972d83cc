import { CellrigError, types, type Plmn } from '@cellrig/core';
import type { Ctrl } from './clients/ctrl.js';

/** The codes as a cell broadcasts them (TS 23.003 2.2): three digits, and two or three. */
export function plmnOf({ mcc, mnc }: { readonly mcc: string; readonly mnc: string }): Plmn {
  return [mcc.padStart(3, '0'), mnc.padStart(2, '0')];
}

/** The numbers that `encryption a5` takes: 3 for `a5_3`. */
export function a5Numbers(ciphers: string | readonly string[]): number[] {
  return [ciphers].flat().map((cipher) => {
    if (types.cipher_2g.safeParse(cipher).success) return Number(cipher.slice(-1));
    throw new CellrigError(
      'invalid',
      `${JSON.stringify(cipher)} is no GSM cipher: expected a5_0, a5_1, a5_3 or the like`,
    );
  });
}

/** The IMSIs that an MSC or NITB has completed a location update for. */
export async function attachedImsis(ctrl: Ctrl): Promise<string[]> {
  return (await ctrl.getVar('subscriber-list-active-v1')).match(/^\d+(?=,)/gm) ?? [];
}
