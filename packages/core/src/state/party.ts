import { randomBytes } from 'node:crypto';
import { hostname, userInfo } from 'node:os';
import type { Reservation } from './reservation.js';

export const newId = (): string => randomBytes(6).toString('hex');

/** This process, as its reservations name it. */
export function thisParty(): Required<Pick<Reservation, 'user' | 'host' | 'pid'>> {
  return { user: userName(), host: hostname(), pid: process.pid };
}

function userName(): string {
  try {
    return userInfo().username;
  } catch {
    // Containers often run under a uid that has no name.
    return `uid ${process.getuid?.() ?? '?'}`;
  }
}
