import { setTimeout as sleep } from 'node:timers/promises';
import { CellrigError, type Reservation, type StateStore } from '@cellrig/core';
import { describeHoldings, describeOwner } from '@cellrig/core/internal';
import type { LabFlags } from '../lab.js';
import { print } from '../output.js';
import { reservationNamed } from './names.js';
import { survey, withStore } from './survey.js';

export interface ReleaseOptions extends LabFlags {
  readonly force?: boolean;
}

/** What a store may offer that can see the processes of its runs. */
interface ProcessAware {
  endStrays?(id: string): string[];
  obstacles?(ids: readonly string[]): string[];
}

/** `--force` returns within 10 s of the command's start, yet a slow start leaves the run some time to react. */
const FORCE_MS = { sinceStart: 8000, atLeast: 2000 };
const POLL_MS = 50;
const STRAYS_MS = 1000;

export async function release(names: readonly string[], options: ReleaseOptions): Promise<void> {
  const pending = new Set<Reservation>();
  let opened: ProcessAware | undefined;
  const releasing = withStore(options, async (lab, store) => {
    opened = store as ProcessAware;
    const found = await survey(lab, store);
    const chosen = [...new Set(names.map((name) => reservationNamed(name, found)))];
    const live = chosen.find(({ kind }) => kind === 'run');
    if (live && !options.force) {
      const advice = 'End it, or add --force to have it stop its programs and fail.';
      throw new CellrigError('conflict', `${describeOwner(live)} is still running. ${advice}${listed(opened, [live])}`);
    }

    for (const reservation of chosen) pending.add(reservation);
    // Waiters first, or one of them would be handed the equipment of a holder that goes before it.
    for (const { id } of chosen.toSorted((a, b) => a.holds.length - b.holds.length)) await store.revoke(id);
    await awaitEnds(pending, store);
  });
  if (!options.force) return releasing;

  // Whatever hangs, be it the run, the lock or the way to the store.
  const patience = Math.max(FORCE_MS.sinceStart - performance.now(), FORCE_MS.atLeast);
  if (await Promise.race([releasing.then(() => true), sleep(patience, false, { ref: false })])) return;
  const stuck = [...pending];
  const what =
    stuck.length > 0
      ? `${stuck.map(describeOwner).join(' and ')} could not be released in time`
      : 'the state store did not answer in time';
  const advice = 'A run keeps its equipment for as long as it or one of its programs lives.';
  const unseen = ' No process in the way can be seen from here: look as root, on the machine of the run.';
  throw new CellrigError('timeout', `${what}. ${advice}${listed(opened, stuck) || unseen}`);
}

function listed(store: ProcessAware | undefined, reservations: readonly Reservation[]): string {
  const obstacles = store?.obstacles?.(reservations.filter(({ kind }) => kind === 'run').map(({ id }) => id)) ?? [];
  return obstacles.length === 0 ? '' : ['\nIn the way:', ...obstacles].join('\n  ');
}

/** Takes each reservation out of `pending` when it holds nothing any more. */
async function awaitEnds(pending: Set<Reservation>, store: StateStore & ProcessAware): Promise<void> {
  for (let nextSweep = 0; ;) {
    const holders = (await store.list()).filter(({ holds }) => holds.length > 0);
    for (const reservation of pending) {
      if (holders.some(({ id }) => id === reservation.id)) continue;
      pending.delete(reservation);
      print(`released ${describeOwner(reservation)}: ${describeHoldings(reservation) || 'its place in the queue'}`);
    }
    if (pending.size === 0) return;
    await sleep(POLL_MS);
    if (performance.now() < nextSweep) continue;
    for (const { id, kind } of pending)
      if (kind === 'run')
        for (const stray of store.endStrays?.(id) ?? []) print(`killed ${stray}, which the run had left`);
    nextSweep = performance.now() + STRAYS_MS;
  }
}
