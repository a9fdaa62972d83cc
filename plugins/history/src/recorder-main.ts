// The recorder's process. See recording/recorder.ts.
import { messageOf } from '@cellrig/core';
import { History } from '@cellrig/history-db';
import { Backlog } from './recording/backlog.js';
import { Lookout } from './recording/lookout.js';
import { Notes } from './recording/notes.js';
import type { Answer, Request, Setup } from './recording/protocol.js';

const { place, stateDir } = JSON.parse(process.env.CELLRIG_HISTORY ?? '') as Setup;
const history = new History(place);
const backlog = new Backlog(stateDir);
const notes = new Notes(history, new Lookout(place));
const requests: Request[] = [];
/** What has come since the last success. The backlog lacks it if its disk is full. */
const unrecorded: Request['recording'][] = [];
let turn = Promise.resolve();

/** Records all that has come in one transaction, and then answers for each. */
async function serve(): Promise<void> {
  const batch = requests.splice(0);
  const warnings: string[] = [];
  unrecorded.push(...batch.map(({ recording }) => recording));
  const error = await backlog
    .drain(history, (warning) => warnings.push(warning), unrecorded)
    .then(() => void unrecorded.splice(0), messageOf);
  for (const { recording, wantsNotes } of batch) {
    const asked = wantsNotes && error === undefined && process.connected;
    const said = asked ? await notes.on(recording).catch((cause: unknown) => [messageOf(cause)]) : [];
    process.send?.({ notes: said, warnings, error } satisfies Answer, () => undefined);
  }
}

function finish(): void {
  turn = turn.then(serve).finally(() => history.close());
}

process.on('message', (request: Request) => {
  if (requests.push(request) === 1) turn = turn.then(serve);
});
if (process.connected) process.on('disconnect', finish);
else finish();
