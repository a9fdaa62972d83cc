import { setTimeout as sleep } from 'node:timers/promises';
import { CellrigError, type Reservation, type StateStore } from '@cellrig/core';
import { describeOwner, didYouMean } from '@cellrig/core/internal';
import type { LabFlags } from '../lab.js';
import { print } from '../output.js';
import { describeHoldings, survey, withStore, type Survey } from './survey.js';

export interface ReleaseOptions extends LabFlags {
  readonly force?: boolean;
}

const STOP_MS = 15_000;
const POLL_MS = 50;

export function release(names: readonly string[], options: ReleaseOptions): Promise<void> {
  return withStore(options, async (lab, store) => {
    const found = await survey(lab, store);
    const chosen = [...new Set(names.map((name) => choose(name, found)))];
    const live = chosen.find(({ kind }) => kind === 'run');
    if (live && !options.force) {
      const advice = 'End it, or add --force to have it stop its programs and fail.';
      throw new CellrigError('conflict', `${describeOwner(live)} is still running. ${advice}`);
    }

    // Waiters first, or one of them would be handed the equipment of a holder that goes before it.
    for (const { id } of chosen.toSorted((a, b) => a.holds.length - b.holds.length)) await store.revoke(id);
    for (const reservation of chosen) {
      await ended(reservation, store);
      print(`released ${describeOwner(reservation)}: ${describeHoldings(reservation) || 'its place in the queue'}`);
    }
  });
}

function choose(name: string, { reservations, resources }: Survey): Reservation {
  const holders = resources.flatMap(({ label, holder }) => (label === name && holder ? [holder] : []));
  const [first, ...others] = reservations.filter(
    (one) => one.id === name || one.name === name || holders.includes(one),
  );
  if (first && others.length === 0) return first;
  if (first) {
    const lines = [first, ...others].map((one) => `\n  ${one.id}  ${describeOwner(one)}`);
    throw new CellrigError(
      'conflict',
      `${JSON.stringify(name)} fits several reservations. Give an id:${lines.join('')}`,
    );
  }
  if (resources.some(({ label }) => label === name)) throw new CellrigError('not-found', `nobody holds ${name}`);
  const known = [...reservations.flatMap((one) => [one.id, one.name]), ...resources.map(({ label }) => label)];
  const hint = didYouMean(name, known) || ' "cellrig status" shows them.';
  throw new CellrigError('not-found', `no reservation or resource is called ${JSON.stringify(name)}.${hint}`);
}

async function ended(reservation: Reservation, store: StateStore): Promise<void> {
  const deadline = performance.now() + STOP_MS;
  while ((await store.list()).some(({ id, holds }) => id === reservation.id && holds.length > 0)) {
    if (performance.now() > deadline) {
      const advice = 'It keeps its equipment for as long as it or one of its programs lives. Kill it.';
      throw new CellrigError('timeout', `${describeOwner(reservation)} was told to stop, and has not. ${advice}`);
    }
    await sleep(POLL_MS);
  }
}
