// The first test's process starts before anything else is loaded, so this file imports no code.
import type { FastClock } from '@cellrig/core';

/** How `cellrig demo` hands its clock to the run that it starts, as JSON. */
export const CLOCK_VARIABLE = 'CELLRIG_CLOCK';

function takeOffer(): FastClock | undefined {
  const json = process.env[CLOCK_VARIABLE];
  // A cellrig that a test starts has a clock of its own.
  Reflect.deleteProperty(process.env, CLOCK_VARIABLE);
  return json ? (JSON.parse(json) as FastClock) : undefined;
}

/** The faster clock that this run may use. */
export const offeredClock = takeOffer();

let current = offeredClock;

/** The clock that a program gets if it starts now. Undefined is real time. */
export const programClock = (): FastClock | undefined => current;

export function setProgramClock(clock: FastClock | undefined): void {
  current = clock;
}

/** A program's own variables, and those that put it on the clock. */
export function onClock(env: Readonly<Record<string, string>> = {}): Readonly<Record<string, string>> {
  if (!current) return env;
  const preload = [env.LD_PRELOAD ?? process.env.LD_PRELOAD, ...current.preload].filter(Boolean).join(':');
  return { ...env, ...current.env, LD_PRELOAD: preload };
}
