import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { spawnGuest, type GuestProcess } from '../bridge/guest-process.js';
import { programClock } from '../clock/program-clock.js';

/** What module-loader.ts builds on. */
const NODE_FLAGS = [
  '--experimental-vm-modules',
  '--experimental-import-meta-resolve',
  '--disable-warning=ExperimentalWarning',
];

// The command line starts a spare before it has loaded anything that could carry it, so it waits here.
const spares = new Map<GuestProcess, ReturnType<typeof programClock>>();

function spawnScriptProcess(): GuestProcess {
  const beside = new URL('script-process.js', import.meta.url);
  // From source, as in this package's own tests, the built one serves.
  const entry = existsSync(beside) ? beside : new URL('../../dist/script-process.js', import.meta.url);
  return spawnGuest({ argv: [process.execPath, ...NODE_FLAGS, fileURLToPath(entry)] });
}

/** Starts the process for the next script test now, beside other work. Returns a function that ends it if unused. */
export function prewarm(): () => void {
  const spare = spawnScriptProcess();
  spares.set(spare, programClock());
  const dispose = (): void => {
    if (!spares.delete(spare)) return;
    spare.kill('SIGKILL');
    for (const stream of spare.child.stdio) stream?.destroy();
  };
  void spare.exited.then(dispose);
  return dispose;
}

/** A process that waits for its test: a spare, or else a new one. */
export function takeScriptProcess(): GuestProcess {
  const guest = [...spares].find(([, clock]) => clock === programClock())?.[0] ?? spawnScriptProcess();
  spares.delete(guest);
  return guest;
}
