import type { Context } from '@cellrig/core';

/** The 5GMM causes of TS 24.501 9.11.3.2 that are newer than Release 15's first edition, which some UEs are built on. */
const NEWER_CAUSES: Readonly<Record<number, string>> = {
  31: 'redirection to EPC required',
  62: 'no network slices available',
  74: 'temporarily not authorized for this SNPN',
  75: 'permanently not authorized for this SNPN',
  76: 'not authorized for this CAG',
};

const causesOf = (context: Context): Map<string, number> =>
  context.shared('5g: rejections', () => new Map<string, number>());

/** For a core's driver to call with the 5GMM cause of each Registration Reject, for UEs that cannot name it. */
export function noteRejection(context: Context, imsi: string, cause: number): void {
  causesOf(context).set(imsi, cause);
}

/** The cause that the core has last noted for a UE, in words. It is handed out once. */
export function takeRejection(context: Context, imsi: string): string | undefined {
  const cause = causesOf(context).get(imsi);
  causesOf(context).delete(imsi);
  return cause === undefined ? undefined : `${NEWER_CAUSES[cause] ?? '5GMM cause'} (${cause})`;
}
