import { types } from 'node:util';
import type { Wire, WireError, WireHandle } from './protocol.js';

/** What differs between the two ends of the bridge. */
export interface Side {
  /** The handle of something that is not copied; undefined for a plain object that is. */
  toHandle(value: object): WireHandle | undefined;
  fromHandle(handle: WireHandle): unknown;
  toError(error: unknown): WireError;
  fromError(error: WireError): Error;
}

/** Made by `{}` or without a prototype, in whichever realm. */
export function isPlain(value: object): boolean {
  const prototype: unknown = Object.getPrototypeOf(value);
  return typeof value === 'object' && (prototype === null || Object.getPrototypeOf(prototype) === null);
}

export function isError(value: unknown): value is Error {
  return value instanceof Error || types.isNativeError(value);
}

export function describeError(error: unknown): WireError {
  if (!isError(error)) return { type: 'error', name: 'Error', message: String(error) };
  const code = 'code' in error && typeof error.code === 'string' ? error.code : undefined;
  return { type: 'error', name: error.name, message: error.message, code, stack: error.stack };
}

export function reviveError({ name, message, code, stack }: WireError): Error {
  const error = new Error(message);
  Object.defineProperty(error, 'name', { value: name, writable: true, configurable: true });
  error.stack = stack ?? `${name}: ${message}`;
  return code === undefined ? error : Object.assign(error, { code });
}

export function encode(value: unknown, side: Side, parents: readonly object[] = []): Wire {
  if (value === undefined) return { type: 'undefined' };
  if (value === null || typeof value === 'string' || typeof value === 'boolean') return value;
  if (typeof value === 'number') return Number.isFinite(value) ? value : { type: 'number', text: String(value) };
  if (typeof value === 'bigint') return { type: 'bigint', text: String(value) };
  if (typeof value === 'symbol') return value.toString();

  if (parents.includes(value)) throw new TypeError('data that contains itself cannot pass between test and runner');
  const inner = (item: unknown): Wire => encode(item, side, [...parents, value]);
  if (Array.isArray(value)) return Array.from(value, inner);
  if (types.isUint8Array(value)) return { type: 'bytes', text: Buffer.from(value).toString('base64') };
  if (types.isDate(value)) return { type: 'date', text: String(value.getTime()) };
  if (types.isRegExp(value)) return { type: 'regexp', source: value.source, flags: value.flags };
  if (types.isMap(value)) return { type: 'map', items: Array.from(value, inner) };
  if (types.isSet(value)) return { type: 'set', items: Array.from(value, inner) };
  if (isError(value)) return side.toError(value);
  return side.toHandle(value) ?? { type: 'record', fields: mapValues<unknown, Wire>({ ...value }, inner) };
}

export function decode(wire: Wire, side: Side): unknown {
  if (typeof wire !== 'object' || wire === null) return wire;
  const inner = (item: Wire): unknown => decode(item, side);
  if (!('type' in wire)) return wire.map(inner);
  switch (wire.type) {
    case 'undefined':
      return undefined;
    case 'number':
      return Number(wire.text);
    case 'bigint':
      return BigInt(wire.text);
    case 'bytes':
      return Buffer.from(wire.text, 'base64');
    case 'date':
      return new Date(Number(wire.text));
    case 'regexp':
      return new RegExp(wire.source, wire.flags);
    case 'record':
      return mapValues(wire.fields, inner);
    case 'map':
      return new Map(wire.items.map(inner) as [unknown, unknown][]);
    case 'set':
      return new Set(wire.items.map(inner));
    case 'error':
      return side.fromError(wire);
    default:
      return side.fromHandle(wire);
  }
}

function mapValues<From, To>(record: Readonly<Record<string, From>>, map: (value: From) => To): Record<string, To> {
  return Object.fromEntries(Object.entries(record).map(([key, value]) => [key, map(value)]));
}
