import { prewarm, useCompileCache } from '@cellrig/runner/prewarm';
import { finishOutput, watchOutput } from './console/standard-streams.js';

/** Runs a command and ends the process with its status. */
export async function main(args: readonly string[]): Promise<never> {
  // The first test's process starts up while this one still loads its code and the lab.
  const dispose = args[0] === 'run' ? prewarm() : undefined;
  useCompileCache();
  watchOutput();
  const { execute } = await import('./program.js');
  await execute(args);
  dispose?.();
  // A driver's forgotten socket or timer must not keep a finished job alive, so the end is not left to the event loop.
  await finishOutput();
  process.exit();
}
