import { CellrigError, type Claim, type Lease, type ReserveOptions } from '@cellrig/core';
import { after } from '../context/deadline.js';
import type { Log } from '../log/log.js';
import type { Session } from './session.js';

/** Reserves, and shows the wait, which the user or `--wait-timeout` may end. */
export async function queueUp(
  { store, operator, priority, waitTimeout = Infinity }: Session,
  claim: Claim,
  log: Log,
  options: Pick<ReserveOptions, 'within' | 'refresh'>,
): Promise<Lease> {
  operator.interrupt.throwIfAborted();
  const patience = new AbortController();
  let obstacle: string | undefined;
  let stopTimer: (() => void) | undefined;
  const giveUp = (): void =>
    patience.abort(
      new CellrigError('timeout', `gave up after waiting ${waitTimeout} s for equipment: ${obstacle ?? ''}`),
    );
  const interrupt = (): void => patience.abort(operator.interrupt.reason);
  operator.interrupt.addEventListener('abort', interrupt);
  const hide = operator.show({ title: claim.name, start: Date.now(), waitingFor: () => obstacle && 'equipment' });
  try {
    return await store.reserve(claim, {
      ...options,
      priority,
      signal: patience.signal,
      onWait(news) {
        obstacle = news;
        // Counted from the first refusal, so that a timeout of 0 means "only if it is free".
        stopTimer ??= after(waitTimeout, giveUp);
        log.milestone('begin', `WAIT ${claim.name}: ${news}`);
      },
    });
  } finally {
    stopTimer?.();
    hide();
    operator.interrupt.removeEventListener('abort', interrupt);
  }
}
