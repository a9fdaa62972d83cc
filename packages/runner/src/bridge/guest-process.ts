import type { Command } from '@cellrig/core';
import { onClock } from '../clock/program-clock.js';
import { spawnGuarded, type Guarded } from '../process/guarded.js';
import { newMark } from '../process/mark.js';

export type GuestProcess = Guarded;

const marks = new WeakMap<GuestProcess, string>();

/** Starts the process that will run a test's code, with the bridge on its descriptors 3 and 4. */
export function spawnGuest(command: Command): GuestProcess {
  const mark = newMark();
  const guest = spawnGuarded(
    { ...command, env: onClock(command.env) },
    { stdio: ['ignore', 'pipe', 'pipe', 'pipe', 'pipe'], mark },
  );
  marks.set(guest, mark);
  // A write to a guest that has died fails. Its exit is what gets reported.
  for (const stream of guest.child.stdio) stream?.on('error', () => undefined);
  return guest;
}

export function markOf(guest: GuestProcess): string | undefined {
  return marks.get(guest);
}
