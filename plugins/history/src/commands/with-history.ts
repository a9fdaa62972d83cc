import { messageOf, type CommandCall } from '@cellrig/core';
import { History } from '@cellrig/history-db';
import { placeOf } from '@cellrig/history-db/light';
import { Backlog } from '../recording/backlog.js';

/** Opens the lab's history, and first records what waits in the backlog. */
export async function withHistory<T>(call: CommandCall, use: (history: History) => Promise<T>): Promise<T> {
  const lab = await call.lab();
  const history = new History(placeOf(lab));
  const backlog = new Backlog(lab.stateDir);
  const warn = (text: string): void => call.log.err(`warning: ${text}`);
  try {
    // A database that is full can still be read, and pruned.
    await backlog
      .drain(history, warn)
      .catch((error: unknown) => warn(`results still wait in ${backlog.dir}: ${messageOf(error)}`));
    return await use(history);
  } finally {
    await history.close();
  }
}
