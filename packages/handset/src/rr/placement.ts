import type { Keys } from '../ciphers/a5.js';
import type { Tuning } from '../radio/link.js';
import type { Cell } from './cell.js';
import { speechModeOf, type ChannelMode } from './channel-mode.js';
import { tuningOf } from './channel.js';
import { RrCause, type Move } from './dedicated-messages.js';
import { selectFrequencies } from './frequency-list.js';
import type { Terminal } from './terminal.js';

/** Where a connection is, and all that has to be restored if it comes back there. */
export interface Placement {
  readonly cell: Cell;
  readonly tuning: Tuning;
  readonly mode: ChannelMode;
  /** The n of A5/n. */
  readonly algorithm: number;
  /** Those with which ciphering began. A later authentication does not change them. */
  readonly keys: Keys | undefined;
  /** The cell allocation that a command has given in place of the cell's own. */
  readonly allocation?: readonly number[];
}

/** Where an assignment or a handover leads, or the RR cause with which to refuse it. What it leaves out stays. */
export function placeAfter(move: Move, from: Placement, { cells, antenna, equipment }: Terminal): Placement | number {
  const { target } = move;
  // GSMTAP has no SCH, so the BSIC of a cell there is unknown.
  const [cell] = target
    ? cells()
        .filter(({ arfcn, link }) => arfcn === target.arfcn && (link.bsic ?? target.bsic) === target.bsic)
        .sort((a, b) => b.link.level(antenna) - a.link.level(antenna))
    : [from.cell];
  if (!cell) return RrCause.ABNORMAL;

  const allocation = move.allocation ?? (target ? undefined : from.allocation);
  const arfcns = move.frequencies ?? selectFrequencies(allocation ?? cell.allocation ?? [], move.mobileAllocation);
  const tuning = tuningOf(move.channel, arfcns);
  if (!tuning) return RrCause.FREQUENCY_NOT_IMPLEMENTED;

  const mode = { value: move.mode ?? from.mode.value, multirate: move.multirate ?? from.mode.multirate };
  if (speechModeOf(tuning.kind, mode) === 'unsupported') return RrCause.MODE_UNACCEPTABLE;
  const { algorithm = from.algorithm } = move;
  if (!equipment.supports(algorithm)) return RrCause.PROTOCOL_ERROR;
  return { cell, tuning, mode, algorithm, keys: from.keys, allocation };
}
