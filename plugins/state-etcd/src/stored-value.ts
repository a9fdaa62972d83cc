import { CellrigError, isCounterValue, isReservation, type Reservation } from '@cellrig/core';
import { decode, encode, type KeyValue } from './protocol.js';

const VERSION = 1;

/** Entries go in without their data, so that no SIM's key reaches etcd. */
export function encodeReservation(reservation: Reservation): string {
  const holds = reservation.holds.map(({ data, ...entry }) => entry);
  return encode(JSON.stringify({ version: VERSION, ...reservation, holds }));
}

export function decodeReservation({ key, value }: KeyValue): Reservation {
  const advice = 'Delete it once you know that its equipment is idle.';
  let stored: { version?: unknown } | null;
  try {
    stored = JSON.parse(decode(value)) as typeof stored;
  } catch {
    throw damage(key, 'it is not JSON', advice);
  }
  const { version, ...reservation } = stored ?? {};
  if (typeof version === 'number' && version !== VERSION) {
    const message = `this cellrig reads version ${VERSION} of the format, not ${version}. Update cellrig.`;
    throw new CellrigError('state', `etcd key ${decode(key)}: ${message}`);
  }
  if (version !== VERSION || !isReservation(reservation)) throw damage(key, 'it is no reservation', advice);
  return reservation;
}

export function decodeCounter({ key, value }: KeyValue): string {
  const text = decode(value).trim();
  if (!isCounterValue(text)) throw damage(key, 'it is not a number', 'Put a number there that is above all in use.');
  return text;
}

function damage(key: string, cause: string, advice: string): CellrigError {
  return new CellrigError('state', `etcd key ${decode(key)} is damaged: ${cause}. It is left as it is. ${advice}`);
}
