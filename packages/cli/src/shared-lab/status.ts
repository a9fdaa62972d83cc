import type { Reservation } from '@cellrig/core';
import { describeOwner, needsOf } from '@cellrig/core/internal';
import type { JsonFlag } from '../commands/commands.js';
import type { LabFlags } from '../lab.js';
import { print, printJson, table } from '../output.js';
import { survey, withStore, type Survey } from './survey.js';

export type StatusOptions = LabFlags & JsonFlag;

export function status(options: StatusOptions): Promise<void> {
  return withStore(options, async (lab, store) => {
    const found = await survey(lab, store);
    if (options.json) printJson(asJson(found));
    else print(asLines(found).join('\n'));
  });
}

const waitersIn = ({ reservations }: Survey): Reservation[] => reservations.filter(({ wants }) => wants.length > 0);

function asLines(found: Survey): string[] {
  if (found.resources.length === 0) return ['the lab has no resources'];
  const waiters = waitersIn(found);
  const resources = found.resources.map(({ holder, queue, listed, ...resource }) => [
    resource.class,
    listed ? resource.label : `${resource.label} (not in resources.conf)`,
    ...(holder ? ownerCells(holder) : ['free', '', '']),
    queue.map((waiter) => `#${waiters.indexOf(waiter) + 1}`).join(' '),
  ]);
  const queue = waiters.map((waiter, index) => [
    `#${index + 1}`,
    ...ownerCells(waiter),
    Object.entries(needsOf(waiter))
      .map(([name, count]) => `${count} ${name}`)
      .join(', '),
  ]);
  return [
    ...table([['CLASS', 'RESOURCE', 'HOLDER', 'AGE', 'ID', 'QUEUE'], ...resources]),
    ...(queue.length > 0 ? ['', ...table([['QUEUE', 'WAITER', 'AGE', 'ID', 'NEEDS'], ...queue])] : []),
  ];
}

function ownerCells(reservation: Reservation): string[] {
  const stopping = reservation.revokedBy === undefined ? '' : ', told to stop';
  return [describeOwner(reservation) + stopping, formatAge(ageOf(reservation)), reservation.id];
}

/** Entries appear by their labels alone, so no secret can get in. */
function asJson(found: Survey): object {
  return {
    resources: found.resources.map(({ holder, queue, trouble, ...resource }) => ({
      ...resource,
      holder: holder ? ownerJson(holder) : null,
      queue: queue.map(({ id }) => id),
    })),
    queue: waitersIn(found).map((waiter) => ({ ...ownerJson(waiter), needs: needsOf(waiter) })),
  };
}

function ownerJson(reservation: Reservation): object {
  const { id, kind, name, user, host, pid, since, until, note, revokedBy } = reservation;
  const iso = (time: number | undefined): string | undefined => (time === undefined ? time : new Date(time).toJSON());
  const times = { since: iso(since), ageSeconds: ageOf(reservation), until: iso(until) };
  return { id, kind, combination: name, user, host, pid, ...times, note, revokedBy };
}

function ageOf({ since }: Reservation): number | undefined {
  return since === undefined ? undefined : Math.max(0, Math.floor((Date.now() - since) / 1000));
}

function formatAge(seconds: number | undefined): string {
  if (seconds === undefined) return '?';
  const [minutes, hours] = [Math.floor(seconds / 60), Math.floor(seconds / 3600)];
  if (hours >= 24) return `${Math.floor(hours / 24)}d ${hours % 24}h`;
  if (hours > 0) return `${hours}h ${minutes % 60}m`;
  return minutes > 0 ? `${minutes}m ${seconds % 60}s` : `${seconds}s`;
}
