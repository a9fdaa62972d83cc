import { describeCause, HandsetError } from '../errors.js';

/** TS 24.008 10.5.5.14 */
const GMM_CAUSES = {
  2: 'IMSI unknown in HLR',
  3: 'illegal MS',
  5: 'IMEI not accepted',
  6: 'illegal ME',
  7: 'GPRS services not allowed',
  8: 'GPRS services and non-GPRS services not allowed',
  9: 'MS identity cannot be derived by the network',
  10: 'implicitly detached',
  11: 'PLMN not allowed',
  12: 'location area not allowed',
  13: 'roaming not allowed in this location area',
  14: 'GPRS services not allowed in this PLMN',
  15: 'no suitable cells in location area',
  16: 'MSC temporarily not reachable',
  17: 'network failure',
  20: 'MAC failure',
  21: 'synch failure',
  22: 'congestion',
  23: 'GSM authentication unacceptable',
  95: 'semantically incorrect message',
  96: 'invalid mandatory information',
  97: 'message type not implemented',
  98: 'message type not compatible with the protocol state',
  111: 'protocol error',
};

export const GmmCause = { MAC_FAILURE: 20, SYNCH_FAILURE: 21, UNKNOWN_MESSAGE: 97 } as const;

export const KEY_HINT = "Is the SIM's Ki the one in the HLR?";

/** `did` completes "the SGSN …". */
export function refusal(did: string, cause: number | undefined, hint?: string): HandsetError {
  const why = cause === undefined ? '' : ` with cause ${describeCause(GMM_CAUSES, cause)}`;
  return new HandsetError('rejected', `the SGSN ${did}${why}${hint ? `. ${hint}` : ''}`, cause);
}

/** 4.7.5.1.4: the SGSN has lost the phone, which is to attach again. */
export function asksForAttach(cause: number | undefined): boolean {
  return cause === 9 || cause === 10;
}

/** 4.7.3.1.4: whether to try again is of no use. A rejected authentication has no cause. */
export function isFinal(cause: number | undefined): boolean {
  return cause === undefined || [2, 3, 6, 7, 8, 11, 12, 13, 14, 15].includes(cause);
}
