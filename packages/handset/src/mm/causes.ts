import { describeCause, HandsetError } from '../errors.js';

/** TS 24.008 10.5.3.6 */
const MM_CAUSES = {
  2: 'IMSI unknown in HLR',
  3: 'illegal MS',
  4: 'IMSI unknown in VLR',
  5: 'IMEI not accepted',
  6: 'illegal ME',
  11: 'PLMN not allowed',
  12: 'location area not allowed',
  13: 'roaming not allowed in this location area',
  15: 'no suitable cells in location area',
  17: 'network failure',
  20: 'MAC failure',
  21: 'synch failure',
  22: 'congestion',
  23: 'GSM authentication unacceptable',
  32: 'service option not supported',
  33: 'requested service option not subscribed',
  34: 'service option temporarily out of order',
  38: 'call cannot be identified',
  95: 'semantically incorrect message',
  96: 'invalid mandatory information',
  97: 'message type not implemented',
  98: 'message type not compatible with the protocol state',
  111: 'protocol error',
};

export const MmCause = {
  ILLEGAL_MS: 3,
  IMSI_UNKNOWN_IN_VLR: 4,
  MAC_FAILURE: 20,
  SYNCH_FAILURE: 21,
  UNKNOWN_MESSAGE: 97,
} as const;

/** `what` is the thing that the network rejected, and `challenged` whether it had the phone authenticate first. */
export function rejection(what: string, cause: number, challenged = false): HandsetError {
  // osmo-msc answers a wrong response with this cause, and with no AUTHENTICATION REJECT.
  const hint =
    challenged && cause === MmCause.ILLEGAL_MS ? ", after authentication. Is the SIM's Ki the one in the HLR?" : '';
  return new HandsetError(
    'rejected',
    `the network rejected ${what} with cause ${describeCause(MM_CAUSES, cause)}${hint}`,
    cause,
  );
}

/** What a rejected location update rules out (TS 24.008 4.4.4.7). After any other cause, the phone tries again. */
export function scopeOf(cause: number): 'sim' | 'network' | 'area' | undefined {
  if ([2, 3, 6].includes(cause)) return 'sim';
  if (cause === 11) return 'network';
  return [12, 13, 15].includes(cause) ? 'area' : undefined;
}
