import { randomInt } from 'node:crypto';
import { HandsetError, Malformed } from '../errors.js';
import type { Grant } from '../rr/common-messages.js';
import type { PacketHooks } from '../rr/packet-hooks.js';
import { decodeImmediateAssignment, type ImmediateAssignment } from './assignments.js';

/** What fits eight blocks of CS-1. More is worth the second phase, in which the PCU learns of the phone's timeslots. */
const SHORT = 160;

export type AccessOutcome =
  | Exclude<ImmediateAssignment, { type: 'downlink' }>
  | { readonly type: 'failure'; readonly reason: string; readonly waitSeconds: number };

/** Asks on the RACH for an uplink that is to carry so many octets (TS 44.018 3.5.2.1). */
export async function requestUplink(radio: PacketHooks, octets: number, signal: AbortSignal): Promise<AccessOutcome> {
  // Table 9.1.8.1: one-phase access, or a single block.
  const request = (): number => (octets <= SHORT ? 0x78 + randomInt(7) : 0x70 + randomInt(8));
  let waitSeconds = 0;
  const onGrant = (grant: Grant): void => void (waitSeconds = grant.type === 'refusal' ? grant.waitSeconds : 0);
  const cell = radio.cell?.on('grant', onGrant);
  try {
    const { block, frame } = await radio.access(request, signal);
    const assignment = decodeImmediateAssignment(block, frame);
    if (assignment && assignment.type !== 'downlink') return assignment;
    throw new Malformed('the cell assigned no uplink that a GPRS phone can use');
  } catch (error) {
    if (!(error instanceof HandsetError || error instanceof Malformed)) throw error;
    const refused = error instanceof HandsetError && error.code === 'rejected';
    return { type: 'failure', reason: error.message, waitSeconds: refused ? waitSeconds : 0 };
  } finally {
    cell?.off('grant', onGrant);
  }
}
