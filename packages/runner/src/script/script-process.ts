// The process that runs one script test. It imports next to nothing, since every test waits for it to start.
import { setImmediate as nextTurn, setTimeout as delay } from 'node:timers/promises';
import type { Wire, WireError } from '../bridge/protocol.js';
import { notify, onEvent } from './channel.js';
import { useCompileCache } from './compile-cache.js';
import { waitForDebugger } from './debugging.js';
import { ObjectClient } from './object-client.js';
import { writeOutputAtOnce } from './standard-streams.js';

/** After an abort, the time for the test's own `catch` and `finally` blocks. */
const UNWIND_MS = 500;

interface Job {
  readonly file: string;
  readonly tenv: object;
  readonly debug: boolean;
}

const saveCompiled = useCompileCache();
const { loadTest } = await import('./load-test.js');
// This process ends by a signal, at which Node saves nothing.
saveCompiled();

const client = new ObjectClient();
let aborted = false;

function fail(error: unknown): void {
  notify({ op: 'done', error: client.toError(error) });
}

async function run(job: Wire): Promise<void> {
  const { file, tenv, debug } = client.unwrap({ value: job }) as Job;
  const stopIn = debug ? await waitForDebugger() : undefined;
  const test = await loadTest(file, debug);
  await stopIn?.(test);
  await test(tenv);
  client.abandonCalls();
  // Node reports a rejection that nobody handles only when the current turn is over.
  await nextTurn();
  notify({ op: 'done' });
}

async function abort(reason: WireError): Promise<void> {
  aborted = true;
  const error = client.interruption(reason);
  await delay(UNWIND_MS);
  fail(error);
}

Error.stackTraceLimit = 40;
writeOutputAtOnce();
process.on('uncaughtException', (error) => {
  // An abort rejects whatever is pending, awaited or not.
  if (!aborted) fail(error);
});
const exit = process.exit.bind(process);
process.exit = (status) => {
  const error = new Error(`the test called process.exit(${status ?? ''}). Return to pass, and throw to fail`);
  fail(Object.assign(error, { name: 'Exit' }));
  return exit(status);
};

onEvent((event) => {
  if (event.op === 'run') run(event.job).catch(fail);
  else if (event.op === 'settle') client.settle(event.id, event);
  else if (event.op === 'invoke') void client.invoke(event.id, event.callback, event.args);
  else void abort(event.error);
});
