import type { Command } from '@cellrig/core';
import { spawnGuarded, type Guarded } from '../process/guarded.js';

export type GuestProcess = Guarded;

/** Starts the process that will run a test's code, with the bridge on its descriptors 3 and 4. */
export function spawnGuest(command: Command): GuestProcess {
  const guest = spawnGuarded(command, { stdio: ['ignore', 'pipe', 'pipe', 'pipe', 'pipe'] });
  // A write to a guest that has died fails. Its exit is what gets reported.
  for (const stream of guest.child.stdio) stream?.on('error', () => undefined);
  return guest;
}
