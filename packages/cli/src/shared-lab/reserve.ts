import { CellrigError } from '@cellrig/core';
import { claimOf, planCombination } from '@cellrig/core/internal';
import type { LabFlags } from '../lab.js';
import { print, printError } from '../output.js';
import { describeHoldings, withStore } from './survey.js';

export interface ReserveOptions extends LabFlags {
  /** Seconds. */
  readonly for: number;
  readonly note?: string;
  /** Seconds. */
  readonly waitTimeout?: number;
}

const LONGEST_HOLD_HOURS = 365 * 24;
const LONGEST_TIMER_MS = 2 ** 31 - 1;

export async function reserve(combination: string, options: ReserveOptions): Promise<void> {
  const { for: seconds, note, waitTimeout } = options;
  if (seconds <= 0 || seconds > LONGEST_HOLD_HOURS * 3600) {
    throw new CellrigError('invalid', `--for must be more than 0 and at most ${LONGEST_HOLD_HOURS}h`);
  }
  await withStore(options, async (lab, store) => {
    const claim = claimOf(lab, await lab.registry.settle(() => planCombination(lab, combination)));
    if (Object.values(claim.classes).every(({ requests }) => requests.length === 0)) {
      throw new CellrigError('invalid', `${combination} asks for no resources, so there is nothing to hold`);
    }

    const patience = new AbortController();
    let timer: NodeJS.Timeout | undefined;
    const giveUp = (): void => patience.abort(new CellrigError('timeout', `gave up waiting for ${combination}`));
    const onWait = (obstacle: string): void => {
      printError(`waiting: ${obstacle}`);
      if (waitTimeout !== undefined) timer ??= setTimeout(giveUp, Math.min(waitTimeout * 1000, LONGEST_TIMER_MS));
    };
    try {
      const hold = await store.hold(claim, { seconds, note, signal: patience.signal, onWait });
      print(`holding ${describeHoldings(hold)} until ${new Date(hold.until ?? 0).toISOString().replace(/\.\d+/, '')}`);
      print(`to end that sooner: cellrig release ${hold.id}`);
    } finally {
      clearTimeout(timer);
    }
  });
}
