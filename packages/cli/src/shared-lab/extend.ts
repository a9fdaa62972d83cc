import { CellrigError } from '@cellrig/core';
import { describeHoldings, formatTime } from '@cellrig/core/internal';
import type { LabFlags } from '../lab.js';
import { print } from '../output.js';
import { LONGEST_HOLD_DAYS } from '../run-options.js';
import { holdNamed } from './names.js';
import { survey, withStore } from './survey.js';

export interface ExtendOptions extends LabFlags {
  /** Seconds. */
  readonly for: number;
}

export function extend(name: string, options: ExtendOptions): Promise<void> {
  return withStore(options, async (lab, store) => {
    if (!store.extend) throw new CellrigError('invalid', "the lab's state store cannot extend a hold");
    const { id, until = 0 } = holdNamed(name, await survey(lab, store));
    if ((until - Date.now()) / 1000 + options.for > LONGEST_HOLD_DAYS * 86_400) {
      throw new CellrigError('invalid', `a hold must end within ${LONGEST_HOLD_DAYS}d from now`);
    }
    const hold = await store.extend(id, options.for);
    print(`holding ${describeHoldings(hold)} until ${formatTime(hold.until ?? 0)}`);
  });
}
