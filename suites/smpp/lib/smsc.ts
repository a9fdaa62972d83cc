import type { GsmElements } from '@cellrig/networks';
import type { TestEnv } from '@cellrig/runner';
import type {} from '@cellrig/smpp-esme';

/** SMPP 3.4 5.1.3 */
export const INVALID_DESTINATION = 0x0b;
export const INVALID_PASSWORD = 0x0e;
export const INVALID_SYSTEM_ID = 0x0f;

/** An MSC that is not started yet. Binding to its SMSC takes none of the daemons around it. */
export async function loneMsc(tenv: TestEnv): Promise<GsmElements['msc']> {
  return tenv.msc(await tenv.hlr(), await tenv.mgw(), await tenv.stp());
}
