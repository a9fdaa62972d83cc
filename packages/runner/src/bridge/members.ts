import { distance } from 'fastest-levenshtein';
import { isPlain } from './codec.js';

/** The properties and methods of an object, inherited ones included, without those that every object has. */
export function memberNames(target: object): string[] {
  const names = new Set(Object.getOwnPropertyNames(target));
  let holder = Reflect.getPrototypeOf(target);
  for (; holder && Reflect.getPrototypeOf(holder); holder = Reflect.getPrototypeOf(holder))
    for (const name of Object.getOwnPropertyNames(holder)) names.add(name);
  names.delete('constructor');
  return [...names].sort();
}

/** What to call an object in a message: its class, or for a plain object its first members. */
export function nameOf(target: object): string {
  const tag: unknown = Reflect.get(target, Symbol.toStringTag);
  if (typeof tag === 'string') return tag;
  if (typeof target === 'function') return `function ${target.name}`;
  // Bundlers rename a class that refers to itself.
  if (!isPlain(target)) return target.constructor.name.replace(/^_/, '');
  const names = Object.keys(target);
  return `{ ${[...names.slice(0, 3), ...(names.length > 3 ? ['…'] : [])].join(', ')} }`;
}

/** Says that `owner` lacks a member, and which of its members are spelled nearly so. */
export function explainMissing(owner: string, name: string, members: readonly string[]): string {
  const fold = (text: string): string => text.toLowerCase().replaceAll('_', '');
  const wanted = fold(name);
  const near = members
    .map((member) => ({ member, edits: distance(wanted, fold(member)) }))
    .filter(({ member, edits }) => edits <= Math.ceil(wanted.length / 3) || fold(member).includes(wanted))
    .sort((a, b) => a.edits - b.edits)
    .slice(0, 3)
    .map(({ member }) => `"${member}"`);
  const hint = near.length > 0 ? `Did you mean ${near.join(' or ')}?` : `It has: ${members.join(', ')}`;
  return `${owner} has no "${name}". ${hint}`;
}
