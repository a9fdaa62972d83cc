// Writes reserved_resources.state, at every change and under the lock. A YAML library takes several times as long.
import type { Data, DataMapping } from '@cellrig/core';

/** What YAML 1.1 takes for a line break or refuses, and JSON leaves as it is. */
const UNPRINTABLE = /[\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff]/g;
const PLAIN_KEY = /^(?!(?:y|n|yes|no|on|off|true|false|null)$)[a-z_]\w*$/i;

/** Block style down to an entry's keys. Every text is quoted, and all but the simplest values are JSON, which is YAML too. */
export function listingText(classes: ReadonlyMap<string, readonly DataMapping[]>): string {
  if (classes.size === 0) return '{}\n';
  return [...classes].map(([name, entries]) => `${keyText(name)}:\n${entries.map(entryText).join('')}`).join('');
}

function entryText(entry: DataMapping): string {
  const lines = Object.entries(entry).map(([key, value]) => `${keyText(key)}: ${valueText(value)}\n`);
  return `- ${lines.join('  ')}`;
}

const keyText = (key: string): string => (PLAIN_KEY.test(key) ? key : valueText(key));

function valueText(value: Data): string {
  if (typeof value === 'string' && /^[ -&(-~]*$/.test(value)) return `'${value}'`;
  return JSON.stringify(value).replace(UNPRINTABLE, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`);
}
