import { watch, type FSWatcher } from 'node:fs';
import { messageOf, type Logger } from '@cellrig/core';
import { LEDGER_FILE, LISTINGS_FILE } from './records.js';
import type { SharedDir } from './shared-dir.js';

/** inotify is silent about other machines' writes, and a user can run out of its instances. */
const POLL_MS = 1000;
/** cellrig writes the ledger last, and there is nothing to see until it has. */
const BETWEEN_WRITES_MS = 25;

/** Calls back whenever the reservations may have been written, until the returned function is called. */
export function watchRecords(dir: SharedDir, log: Logger, onChange: () => void): () => void {
  const watchers: FSWatcher[] = [];
  const poll = setInterval(onChange, POLL_MS);
  let delayed: NodeJS.Timeout | undefined;
  const onEvent = (_event: string, file: string | null): void => {
    if (file !== LISTINGS_FILE && file !== LEDGER_FILE) return;
    clearTimeout(delayed);
    poll.refresh();
    if (file === LEDGER_FILE) onChange();
    else delayed = setTimeout(onChange, BETWEEN_WRITES_MS);
  };
  try {
    for (const path of [dir.path, dir.ownPath]) watchers.push(watch(path, onEvent).on('error', onChange));
  } catch (error) {
    log.dbg(`polling ${dir.path}, which cannot be watched: ${messageOf(error)}`);
  }
  return () => {
    clearInterval(poll);
    clearTimeout(delayed);
    for (const watcher of watchers) watcher.close();
  };
}
