// What the names on a command line stand for.
import { CellrigError, type Reservation } from '@cellrig/core';
import { describeOwner, didYouMean, isOffline, type Occupancy } from '@cellrig/core/internal';
import type { Survey } from './survey.js';

const isCalled = (name: string, entry: Pick<Occupancy, 'class' | 'label'>): boolean =>
  name === entry.label || name === `${entry.class}/${entry.label}`;

export function isLabel(name: string, { resources }: Survey): boolean {
  return resources.some((entry) => isCalled(name, entry));
}

/** The entries with a label, which are all of one class. `CLASS/LABEL` says which. */
export function entriesNamed(name: string, { resources }: Survey): Occupancy[] {
  const entries = resources.filter((entry) => isCalled(name, entry));
  const choices = new Set(entries.map((entry) => `${entry.class}/${entry.label}`));
  if (choices.size === 1) return entries;
  if (choices.size > 1) {
    throw new CellrigError(
      'conflict',
      `${JSON.stringify(name)} is in several classes. Say ${[...choices].join(' or ')}`,
    );
  }
  throw unknown(
    'resource',
    name,
    resources.map(({ label }) => label),
  );
}

/** Those of them that resources.conf still has. */
export function listedEntriesNamed(name: string, found: Survey): (Occupancy & { index: number })[] {
  const entries = entriesNamed(name, found).filter((entry): entry is Occupancy & { index: number } => entry.listed);
  if (entries.length === 0) throw new CellrigError('not-found', `${name} is not in resources.conf`);
  return entries;
}

/** By its id, its name or the label of one of its resources. */
export function reservationNamed(name: string, found: Survey): Reservation {
  const reservations = found.reservations.filter(({ trouble }) => !trouble);
  const entries = found.resources.filter((entry) => isCalled(name, entry));
  const chosen = theOne(
    name,
    reservations.filter((one) => one.id === name || one.name === name || entries.some(({ holder }) => holder === one)),
  );
  if (chosen) return chosen;
  const offline = found.resources.find(
    (entry) => isOffline(entry.trouble) && (entries.includes(entry) || entry.trouble?.id === name),
  );
  if (offline) {
    throw new CellrigError('not-found', `nobody holds ${offline.label}. It is offline, until "cellrig online"`);
  }
  if (entries.length > 0) throw new CellrigError('not-found', `nobody holds ${name}`);
  const known = [...reservations.flatMap((one) => [one.id, one.name]), ...found.resources.map(({ label }) => label)];
  throw unknown('reservation or resource', name, known);
}

/** Like `reservationNamed`, and also while a run on the hold has its equipment. */
export function holdNamed(name: string, found: Survey): Reservation {
  const holds = found.reservations.filter(({ kind, trouble }) => kind === 'hold' && !trouble);
  const hasIt = (hold: Reservation): boolean => hold.holds.some((held) => isCalled(name, held));
  const chosen =
    theOne(
      name,
      holds.filter((hold) => hold.id === name || hold.name === name || hasIt(hold)),
    ) ?? reservationNamed(name, found);
  if (chosen.kind === 'hold') return chosen;
  throw new CellrigError('conflict', `${describeOwner(chosen)} is a run, not a hold. "cellrig reserve" makes one`);
}

function theOne(name: string, fitting: readonly Reservation[]): Reservation | undefined {
  // Runs that only wait are not what is meant, as long as a single reservation of that name has something to release.
  const holding = fitting.filter(({ holds }) => holds.length > 0);
  const meant = holding.length === 1 ? holding : fitting;
  if (meant.length <= 1) return meant[0];
  const lines = meant.map((one) => `\n  ${one.id}  ${describeOwner(one)}`);
  throw new CellrigError('conflict', `${JSON.stringify(name)} fits several reservations. Give an id:${lines.join('')}`);
}

function unknown(what: string, name: string, known: readonly string[]): CellrigError {
  const hint = didYouMean(name, known) || ' "cellrig status" shows them.';
  return new CellrigError('not-found', `no ${what} is called ${JSON.stringify(name)}.${hint}`);
}
