import { describe, expect, it } from '@jest/globals';
import fc from 'fast-check';
import { placeKeywords } from './keywords.js';
import { indexOfName, snakeCase } from './names.js';
import { signatureOf } from './signature.js';

const read = (source) => signatureOf((0, eval)(`(${source})`));

describe('signatureOf', () => {
  it.each([
    ['function f(a, b = (1, ")"), ...rest) {}', ['a', 'b']],
    ['async one => one', ['one']],
    ['(/* c, */ _unused, [pair]) => 1', ['unused', undefined]],
    ['class A extends Object { #p; async m(x, y = this.#p) { return super.m(); } }.prototype.m', ['x', 'y']],
    ['{ *[Symbol.iterator](n) {} }[Symbol.iterator]', ['n']],
    ['((a) => a).bind(null)', []],
  ])('reads %s', (source, names) => {
    expect(read(source)).toEqual({ names });
  });

  it.each(['(a, options = {}) => 1', '(a, { b } = {}) => 1', '(a, options2) => 1'])(
    'finds the options of %s',
    (source) => {
      expect(read(source).options).toBe(1);
    },
  );
});

describe('placeKeywords', () => {
  const place = (source, positional, keywords) => placeKeywords('m', [read(source)], positional, keywords);

  it('sees through the numbers that a bundler adds, and keeps those of the author', () => {
    expect(place('(runNode2, ipv4, ipv6) => 1', [], { ipv6: 6, run_node: 'n' })).toEqual(['n', undefined, 6]);
  });

  it('adds to options that were given by position', () => {
    expect(place('(options) => 1', [{ a: 1 }], { min_mbps: 2 })).toEqual([{ a: 1, minMbps: 2 }]);
  });

  it('never slips a keyword into rest parameters', () => {
    expect(() => place('(to, ...tokens) => 1', [1], { text: 'x' })).toThrow("unexpected keyword argument 'text'");
  });
});

it('finds every name again from its snake case', () => {
  const names = fc.uniqueArray(fc.stringMatching(/^[a-z][a-zA-Z0-9]{0,8}$/), {
    selector: (name) => name.toLowerCase(),
  });
  const found = (all) => all.every((name, index) => indexOfName(all, snakeCase(name)) === index);
  fc.assert(fc.property(names, found), { seed: 1 });
});
