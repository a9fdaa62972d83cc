import { createHash } from 'node:crypto';
import { NAMING_KEYS } from '../base/key-names.js';
import type { Data, DataMapping } from '../tree/tree.js';

/** How an entry of resources.conf is recognised by a run that has read another version of that file. */
export interface Fingerprint {
  /** The same as osmo-gsm-tester's `_hash`. */
  readonly hash: string;
  /** `KEY=VALUE` for each identity key of its class that the entry has. */
  readonly identity: readonly string[];
}

export function fingerprintOf(entry: DataMapping, identityKeys: readonly string[]): Fingerprint {
  return { hash: createHash('sha1').update(flatten(entry)).digest('hex'), identity: identityOf(entry, identityKeys) };
}

export function identityOf(entry: DataMapping, identityKeys: readonly string[]): string[] {
  return identityKeys.flatMap((key) => {
    const path = key.replaceAll('[]', '').split('.');
    // By the last name alone, since one entry's `addr` may be another's `trx_list[].addr`.
    return valuesAt(entry, path).map((value) => `${path.at(-1) ?? key}=${value}`);
  });
}

/** Whether two entries that are worded differently name the same thing. Equal entries count separately instead. */
export function areAliases(a: Fingerprint, b: Fingerprint): boolean {
  return a.hash !== b.hash && a.identity.some((value) => b.identity.includes(value));
}

/** What people call an entry. Never a secret. */
export function entryLabel(entry: DataMapping, hash: string): string {
  const [name] = [...NAMING_KEYS, 'type'].flatMap((key) => valuesAt(entry, [key]));
  return name ?? hash.slice(0, 8);
}

const isList = (data: Data): data is readonly Data[] => Array.isArray(data);

function flatten(data: Data): string {
  if (typeof data === 'string') return data;
  if (isList(data)) return data.map(flatten).join('');
  return Object.entries(data)
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([, value]) => flatten(value))
    .join('');
}

function valuesAt(data: Data | undefined, path: readonly string[]): string[] {
  if (data === undefined) return [];
  if (isList(data)) return data.flatMap((item) => valuesAt(item, path));
  const [key, ...rest] = path;
  if (typeof data === 'string') return key === undefined && data !== '' ? [data] : [];
  return key === undefined ? [] : valuesAt(data[key], rest);
}
