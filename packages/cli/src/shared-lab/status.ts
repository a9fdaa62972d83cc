import type { Reservation } from '@cellrig/core';
import { describeOwner, describeTrouble, isOffline, needsOf, queueOf } from '@cellrig/core/internal';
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

function asLines(found: Survey): string[] {
  if (found.resources.length === 0) return ['the lab has no resources'];
  const waiters = queueOf(found.reservations);
  const resources = found.resources.map(({ holder, trouble, queue, listed, ...resource }) => [
    resource.class,
    listed ? resource.label : `${resource.label} (not in resources.conf)`,
    ...(holder ? ownerCells(holder) : [isOffline(trouble) ? 'offline' : 'free', '', '']),
    queue.map((waiter) => `#${waiters.indexOf(waiter) + 1}`).join(' '),
  ]);
  const health = found.resources.flatMap(({ class: name, label, trouble }) =>
    trouble
      ? [
          [
            isOffline(trouble) ? 'offline' : 'goes last',
            `${name} ${label}`,
            formatAge(ageOf(trouble)),
            describeTrouble(trouble),
          ],
        ]
      : [],
  );
  const queue = waiters.map((waiter, index) => [
    `#${index + 1}`,
    ...ownerCells(waiter),
    Object.entries(needsOf(waiter))
      .map(([name, count]) => `${count} ${name}`)
      .join(', '),
  ]);
  return [
    ...table([['CLASS', 'RESOURCE', 'HOLDER', 'AGE', 'ID', 'QUEUE'], ...resources]),
    ...(health.length > 0 ? ['', ...table([['HEALTH', 'RESOURCE', 'AGE', 'CAUSE'], ...health])] : []),
    ...(queue.length > 0 ? ['', ...table([['QUEUE', 'WAITER', 'AGE', 'ID', 'NEEDS'], ...queue])] : []),
  ];
}

function ownerCells(reservation: Reservation): string[] {
  const stopping = reservation.revokedBy === undefined ? '' : ', told to stop';
  const priority = reservation.priority && reservation.wants.length > 0 ? `, priority ${reservation.priority}` : '';
  return [describeOwner(reservation) + priority + stopping, formatAge(ageOf(reservation)), reservation.id];
}

/** Entries appear by their labels alone, so no secret can get in. */
function asJson(found: Survey): object {
  return {
    resources: found.resources.map(({ class: name, label, listed, holder, trouble, queue }) => {
      // A script that takes "no holder" for "free" must not be misled.
      const owner = holder ?? (isOffline(trouble) ? trouble : undefined);
      return {
        class: name,
        label,
        listed,
        holder: owner ? ownerJson(owner) : null,
        queue: queue.map(({ id }) => id),
        health: trouble ? healthJson(trouble) : null,
      };
    }),
    queue: queueOf(found.reservations).map((waiter) => ({ ...ownerJson(waiter), needs: needsOf(waiter) })),
  };
}

function healthJson(record: Reservation): object {
  const { trouble, note, user, host, since } = record;
  const why = trouble?.cause === undefined ? { note } : { cause: trouble.cause };
  return { state: isOffline(record) ? 'offline' : 'last-choice', ...why, user, host, since: iso(since) };
}

const iso = (time: number | undefined): string | undefined => (time === undefined ? time : new Date(time).toJSON());

function ownerJson(reservation: Reservation): object {
  const { id, kind, name, user, host, pid, since, until, note, revokedBy, priority } = reservation;
  const times = { since: iso(since), ageSeconds: ageOf(reservation), until: iso(until) };
  return { id, kind, combination: name, user, host, pid, ...times, note, revokedBy, priority };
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
