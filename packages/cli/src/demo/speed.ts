import { CellrigError, type ClockRequest, type DemoLab } from '@cellrig/core';
import { cachedDebianPackage, CLOCK_VARIABLE } from '@cellrig/runner/internal';

/** Starts the lab's faster clock. Resolves to the command that offers it to the run; to none at speed 1. */
export async function clockCommand(
  lab: DemoLab,
  { speed = 1, debug = false }: { readonly speed?: number; readonly debug?: boolean },
  request: Omit<ClockRequest, 'speed' | 'debianPackage'>,
): Promise<string[]> {
  if (speed === 1) return [];
  if (debug)
    throw new CellrigError(
      'invalid',
      "--debug and --speed exclude each other: the network's timers run on at a breakpoint",
    );
  if (!lab.clock) throw new CellrigError('unsupported', "--speed: the demo's lab has no faster clock");
  const debianPackage = (name: string): Promise<string> => cachedDebianPackage(request.cacheDir, name, request.log);
  const { enter, clock } = await lab.clock({ ...request, speed, debianPackage });
  // Not env(1), which would take a path with "=" in it for one more variable.
  return [...enter, 'sh', '-c', `export ${CLOCK_VARIABLE}="$0"; exec "$@"`, JSON.stringify(clock)];
}
