import { join } from 'node:path';
import { describe, expect, it } from '@jest/globals';
import { directoryWith, faultOf } from '../fixtures/lab.js';
import { at, toData } from '../tree/tree.js';
import { readMapping } from './yaml.js';

const read = (content) => readMapping(join(directoryWith({ 'a.conf': content }), 'a.conf'));

describe('scalars', () => {
  it.each([
    ['yes', 'True'],
    ['Off', 'False'],
    ["'yes'", 'yes'],
    ['y', 'y'],
    ['0x19B', '411'],
    ['0b101', '5'],
    ['-1_000', '-1000'],
    ['2.50', '2.5'],
    ['3.', '3.0'],
    ['1e5', '1e5'],
    ['001010000000001', '001010000000001'],
    ['11:22:33:44:55:56', '11:22:33:44:55:56'],
    ['12345678901234567890123456789012', '12345678901234567890123456789012'],
    ['!!str 0x10', '0x10'],
  ])('reads %s as %s', (source, text) => {
    expect(toData(read(`key: ${source}`))).toEqual({ key: text });
  });
});

it('lowers keys, leaves out nulls, and reads an empty file as an empty mapping', () => {
  expect(toData(read('BTS:\n- Type: X\n  gone:\n-\n'))).toEqual({ bts: [{ type: 'X' }, {}] });
  expect(toData(read('# nothing\n'))).toEqual({});
});

it('merges anchors, with own keys and then earlier anchors winning, and keeps where each value was written', () => {
  const tree = read('a: &a {x: 1, y: 1}\nb: &b {y: 2, z: 2}\nc:\n  <<: [*a, *b]\n  x: 3\n');
  expect(toData(at(tree, 'c'))).toEqual({ x: '3', y: '1', z: '2' });
  expect(at(tree, 'c', 'z').origin).toMatchObject({ line: 2, column: 17 });
});

describe('encodings', () => {
  const text = '# Grüße\nlabel: Büro\nlist:\n- a\n';
  it.each([
    ['a BOM', `\uFEFF${text}`],
    ['CRLF', text.replaceAll('\n', '\r\n')],
    ['UTF-16LE', Buffer.from(`\uFEFF${text}`, 'utf16le')],
    ['UTF-16BE', Buffer.from(`\uFEFF${text}`, 'utf16le').swap16()],
    ['UTF-16 without a BOM', Buffer.from(text, 'utf16le')],
    ['Latin-1', Buffer.from(text, 'latin1')],
    ['a Latin-1 comment in UTF-8', Buffer.concat([Buffer.from('# Grüße', 'latin1'), Buffer.from(text.slice(7))])],
  ])('reads %s like a clean file', (_, content) => {
    const tree = read(content);
    expect(toData(tree)).toEqual({ label: 'Büro', list: ['a'] });
    expect(at(tree, 'label').origin).toMatchObject({ line: 2, column: 8 });
  });
});

describe('faults', () => {
  const laughs = Array.from({ length: 9 }, (_, n) => `a${n + 1}: &a${n + 1} [${Array(9).fill(`*a${n}`).join(', ')}]`);
  const tower = Array.from({ length: 40 }, (_, n) => `a${n + 1}: &a${n + 1} [*a${n}]`);
  it.each([
    ['a tab', 'a:\n\tb: 1\n', /^a.conf:2:1: a tab is used to indent/],
    ['a no-break space', 'a:\n- b:\u00a01\n', /^a.conf:2:5: a no-break space/],
    ['a duplicate key', 'a: 1\nA: 2\n', /^a.conf:2:1: duplicate key "a"; it is already set in line 1$/],
    ['two documents', 'a: 1\n---\nb: 1\n', /^a.conf:2:1: a second document/],
    ['a list at the top', '- a\n', /^a.conf:1:1: expected lines of the form/],
    ['a Python tag', 'a: !!python/object:os.system x\n', /^a.conf:1:\d+: the tag .* is not supported/],
    ['an alias to itself', 'a: &a [*a]\n', /^a.conf:1:8: no finished anchor &a/],
    ['binary data', Buffer.from([0x61, 0x3a, 0x0a, 0x20, 0x00]), /^a.conf:2:2: control character 0x00/],
    ['deep nesting', `a: ${'['.repeat(50)}${']'.repeat(50)}`, /^a.conf:1:\d+: nested deeper than the limit of 32/],
    ['bottomless nesting', `a: ${'['.repeat(100_000)}`, /^a.conf:1:\d+: nested deeper than the limit of 32/],
    ['deep nesting by aliases', ['a0: &a0 x', ...tower].join('\n'), /^a.conf:33:\d+: nested deeper/],
    ['exploding aliases', ['a0: &a0 x', ...laughs].join('\n'), /^a.conf:8:\d+: aliases expand to more than/],
    ['a huge file', '#'.repeat(5 << 20), /^a.conf: larger than the limit of 4 MiB$/],
  ])('names %s', (_, content, message) => {
    expect(faultOf(() => read(content))).toEqual({ code: 'invalid', message: expect.stringMatching(message) });
  });

  it('does not quote the line, which may hold a key', () => {
    expect(faultOf(() => read('ki: "00112233445566778899aabbccddeeff\n')).message).not.toContain('0011');
  });
});
