import { expect, it } from '@jest/globals';
import { matches } from './match.js';
import { combine, overlay } from './merge.js';
import { at, fromLiteral, toData } from './tree.js';

const tree = (value, file = 'a') => fromLiteral(value, { file, line: 1 });

it('combines mappings by key, lists of mappings by position and lists of scalars as a union', () => {
  const merged = combine(
    tree({ l: [{ a: 1 }], s: ['x', 'y'] }),
    tree({ l: [{ a: '1', b: 2 }, { c: 3 }], s: ['z', 'x'] }, 'b'),
  );
  expect(toData(merged)).toEqual({ l: [{ a: '1', b: '2' }, { c: '3' }], s: ['x', 'y', 'z'] });
  expect([at(merged, 'l', 0, 'a'), at(merged, 'l', 0, 'b')].map(({ origin }) => origin.file)).toEqual(['a', 'b']);
});

it('overlays all lists by position, the later value winning with its origin', () => {
  const merged = overlay(
    tree({ s: ['x', 'y'], l: [{ a: 1, b: 1 }, { c: 1 }] }),
    tree({ s: ['z'], l: [{ a: 2 }] }, 'b'),
  );
  expect(toData(merged)).toEqual({ s: ['z', 'y'], l: [{ a: '2', b: '1' }, { c: '1' }] });
  expect(at(merged, 'l', 0, 'a').origin.file).toBe('b');
});

it.each([
  [{}, true],
  [{ n: 6 }, true],
  [{ n: 7 }, false],
  [{ absent: 1 }, false],
  [{ absent: {} }, false],
  [{ set: ['b'] }, true],
  [{ set: ['b', 'c'] }, false],
  [{ list: [{}, { x: 2 }] }, true],
  [{ list: [{ x: 2 }] }, false],
  [{ list: [{}, {}, {}] }, true],
  [{ list: [{}, {}, { x: 1 }] }, false],
])('matches %j: %s', (wanted, expected) => {
  expect(matches(tree(wanted), tree({ n: '6', set: ['a', 'b'], list: [{ x: 1 }, { x: 2 }] }))).toBe(expected);
});
