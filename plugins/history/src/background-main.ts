// A thread of the recorder's. See recording/lookout.ts.
import { setPriority } from 'node:os';
import { parentPort, workerData } from 'node:worker_threads';
import { backgroundOf, History } from '@cellrig/history-db';
import type { Place } from '@cellrig/history-db/light';

const history = new History(workerData as Place);
const timelines = await history.timelines().finally(() => history.close());
// Linux applies this to the one thread. Only now, since a starved reader of SQLite would keep the writers out.
setPriority(19);
parentPort?.postMessage(backgroundOf(timelines));
