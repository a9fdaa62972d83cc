import { randomInt } from 'node:crypto';
import type { Octets } from '../codec/octets.js';
import { HandsetError } from '../errors.js';
import type { Antenna } from '../radio/antenna.js';
import { FRAMES_PER_SECOND, MULTIFRAME, type Cancel } from '../radio/frame-clock.js';
import type { Cell } from './cell.js';
import type { Grant } from './common-messages.js';
import type { CellInfo } from './system-information.js';

/** Why a channel is wanted. `signalling` is whatever an SDCCH is enough for; `paged` is a page's channel needed. */
export type Purpose = 'location-update' | 'signalling' | 'call' | 'emergency' | { readonly paged: number };

/** The leading bits of a channel request from a dual-rate phone (TS 44.018 tables 9.1.8.1 and 9.1.8.2). */
function causeBits(purpose: Purpose, newCauses: boolean): string {
  if (typeof purpose === 'object') return ['100', '0001', '0010', '0011'][purpose.paged] ?? '100';
  if (purpose === 'emergency') return '101';
  if (purpose === 'location-update') return newCauses ? '0000' : '000';
  if (!newCauses) return '111';
  return purpose === 'call' ? '0100' : '0001';
}

function channelRequest(purpose: Purpose, { newCauses }: CellInfo): number {
  const cause = causeBits(purpose, newCauses);
  const randomBits = 8 - cause.length;
  return (parseInt(cause, 2) << randomBits) | randomInt(1 << randomBits);
}

/** S of table 3.3.1.1.2.1, by Tx-integer: for a CCCH of its own, and for a combined one. */
const SPACING = [
  { spreads: [3, 8, 14, 50], slots: [55, 41] },
  { spreads: [4, 9, 16], slots: [76, 52] },
  { spreads: [5, 10, 20], slots: [109, 58] },
  { spreads: [6, 11, 25], slots: [163, 86] },
  { spreads: [7, 12, 32], slots: [217, 115] },
] as const;

function framesBetweenRequests({ spread, combined }: CellInfo): number {
  const [own, shared] = (SPACING.find(({ spreads }) => spreads.some((value) => value === spread)) ?? SPACING[4]).slots;
  // TS 45.002 table 5: a combined timeslot has 27 RACH slots in a multiframe.
  return combined ? ((shared + randomInt(spread)) * MULTIFRAME) / 27 : own + randomInt(spread);
}

/** T3126 at its upper limit. */
const LAST_WAIT = 5 * FRAMES_PER_SECOND;

/** A grant, and the block that held it. */
interface Answer {
  readonly grant: Grant;
  readonly block: Octets;
  readonly frame: number;
}

export async function requestChannel(
  cell: Cell,
  antenna: Antenna,
  purpose: Purpose,
  signal: AbortSignal,
): Promise<Grant> {
  return (await requestAccess(cell, antenna, () => channelRequest(purpose, cell.info), signal)).grant;
}

/** Asks for a channel until the network answers (TS 44.018 3.3.1.1). */
export function requestAccess(
  cell: Cell,
  antenna: Antenna,
  nextRequest: () => number,
  signal: AbortSignal,
): Promise<Answer> {
  signal.throwIfAborted();
  return new Promise((resolve, reject) => {
    const references: number[] = [];
    let stopTimer: Cancel;

    const finish = (outcome: Answer | Error): void => {
      stopTimer();
      cell.off('grant', onGrant);
      signal.removeEventListener('abort', onAbort);
      if (outcome instanceof Error) reject(outcome);
      else resolve(outcome);
    };
    const onAbort = (): void => finish(signal.reason as Error);
    const onGrant = (grant: Grant, block: Octets, frame: number): void => {
      // 3.3.1.1.3.1: an answer to any of the last three requests counts.
      if (references.slice(-3).includes(grant.reference)) finish({ grant, block, frame });
    };
    const giveUp = (): void =>
      finish(new HandsetError('timeout', `the cell answered none of ${references.length} channel requests`));
    const send = (): void => {
      const request = nextRequest();
      references.push(cell.sendAccessBurst(request, antenna));
      stopTimer =
        references.length > cell.info.maxRetransmissions
          ? cell.clock.after(LAST_WAIT, giveUp)
          : cell.clock.after(framesBetweenRequests(cell.info), send);
    };

    cell.on('grant', onGrant);
    signal.addEventListener('abort', onAbort);
    send();
  });
}
