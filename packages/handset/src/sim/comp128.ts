import { octets, type Octets } from '../codec/octets.js';
import type { GsmAnswer } from './algorithm.js';
import { TABLES } from './comp128-tables.js';

/** Five levels of butterflies turn 32 octets into 128 bits, given as text. */
function compress(input: Octets): string {
  const nibbles = TABLES.reduce((state, table, level) => {
    const partner = (index: number): number => state[index ^ (16 >> level)] ?? 0;
    return state.map((own, index) => table[(own + 2 * partner(index)) % table.length] ?? 0);
  }, input);
  return Array.from(nibbles, (nibble) => nibble.toString(2).padStart(4, '0')).join('');
}

function permute(bits: string): string {
  return Array.from(bits, (_, index) => bits.charAt((index * 17) % bits.length)).join('');
}

function toOctets(bits: string): Octets {
  return Uint8Array.from(bits.match(/.{8}/g) ?? [], (octet) => parseInt(octet, 2));
}

/** COMP128 version 1, as Briceno, Goldberg and Wagner described it in 1998. */
export function comp128v1(ki: Octets, rand: Octets): GsmAnswer {
  let bits = compress(octets(ki, rand));
  for (let round = 1; round < 8; round++) bits = compress(octets(ki, toOctets(permute(bits))));
  // The key has 54 bits, and ten zeros.
  return { sres: toOctets(bits.slice(0, 32)), kc: toOctets(bits.slice(-54).padEnd(64, '0')) };
}
