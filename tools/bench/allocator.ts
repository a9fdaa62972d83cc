import { codeOf, type LiteralMapping } from '@cellrig/core';
import { allocate, fromLiteral, poolOf, registryOf, type Mapping } from '@cellrig/core/internal';
import type { Bench, Figure } from './figure.js';

const REQUESTS = 1000;
const ENTRIES = 10_000;

interface Case {
  readonly name: string;
  readonly servable: boolean;
  readonly entry: (index: number) => LiteralMapping;
  readonly request: (index: number) => LiteralMapping;
}

const bits = (value: number): string[] =>
  [...Array(14).keys()].filter((bit) => value & (1 << bit)).map((bit) => `f${bit}`);
const scarce = (limit: number) => (index: number) => ({ label: `m${index}`, features: index < limit ? ['voice'] : [] });

const CASES: readonly Case[] = [
  { name: 'all alike', servable: true, entry: scarce(ENTRIES), request: () => ({ features: ['voice'] }) },
  {
    name: 'all different',
    servable: true,
    entry: (n) => ({ features: bits(n) }),
    request: (n) => ({ features: bits(n) }),
  },
  {
    name: 'early requests must make way',
    servable: true,
    entry: scarce(REQUESTS / 2),
    request: (n) => (n < REQUESTS / 2 ? {} : { features: ['voice'] }),
  },
  { name: 'one entry short', servable: false, entry: scarce(REQUESTS - 1), request: () => ({ features: ['voice'] }) },
  {
    name: 'the last has no match',
    servable: false,
    entry: scarce(0),
    request: (n) => (n < REQUESTS - 1 ? {} : { label: 'x' }),
  },
];

function measure({ name, servable, entry, request }: Case): Figure {
  const trees = (length: number, make: Case['entry']): Mapping[] =>
    Array.from({ length }, (_, index) => fromLiteral(make(index), { file: 'generated' }));
  const entries = new Map([['modem', trees(ENTRIES, entry).map((tree) => ({ tree, traits: tree }))]]);
  const [kind, requests] = [registryOf([]).resourceClass('modem'), trees(REQUESTS, request)];

  const start = performance.now();
  let served = false;
  try {
    served = new Set(allocate(kind, requests, poolOf(entries), name).picks).size === REQUESTS;
  } catch (error) {
    if (codeOf(error) !== 'unsatisfiable') throw error;
  }
  const value = (performance.now() - start) / 1000;
  if (served !== servable) throw new Error(`"${name}" was ${served ? '' : 'not '}served`);
  return { name: `1,000 requests, 10,000 entries: ${name}`, value, unit: 's', atMost: 1 };
}

/** Indexing, matching, the pick in pool order and, for a refusal, its explanation. */
const bench: Bench = () => Promise.resolve(CASES.map(measure));
export default bench;
