import { execFileSync } from 'node:child_process';
import { inspect } from 'node:util';
import { expect, it } from '@jest/globals';
import { Secrets } from './secrets.js';

it('masks a key however a program prints it, and a password literally', () => {
  const secrets = new Secrets();
  for (const secret of ['00112233445566778899aabbccddeeff', 'p.ss(word', '1']) secrets.add(secret);
  expect(secrets.mask('K=00112233445566778899AABBCCDDEEFF, 1')).toBe('K=***, 1');
  expect(secrets.mask('00 11 22 33 44 55 66 77 88 99 aa bb cc dd ee ff end')).toBe('*** end');
  expect(secrets.mask('dump a00112233445566778899aabbccddeeffb')).toBe('dump a***b');
  expect(secrets.mask('p.ss(word pass(word')).toBe('*** pass(word');
});

const PYTHON = `
import html, json, shlex, sys, urllib.parse as url, xml.sax.saxutils as xml
s = sys.argv[1]
print(json.dumps([repr(s), ascii(s), repr(s.encode()), json.dumps(s), repr(json.dumps(repr(s))), url.quote(s), url.quote_plus(s),
  html.escape(s), xml.quoteattr(s), s.encode('ascii', 'xmlcharrefreplace').decode(), shlex.quote(s)]))`;

it.each([`Zq\\and"3'Zq`, 'Zq a+b/c&<d>%$`Zq', 'Zqä€😀\t\x01Zq', `'Zq\\\\\\"Zq\\`])(
  'masks %j however it is escaped',
  (secret) => {
    const secrets = new Secrets();
    secrets.add(secret);
    const bash = (script, LC_ALL) =>
      execFileSync('bash', ['--norc', '-c', script, '-', secret], { env: { LC_ALL } }).toString();
    const forms = [
      secret,
      JSON.stringify(secret),
      JSON.stringify(JSON.stringify(secret)),
      inspect(secret),
      inspect(JSON.stringify(secret)),
      encodeURI(secret),
      encodeURIComponent(encodeURIComponent(secret)),
      new URLSearchParams({ secret }).toString(),
      ...JSON.parse(execFileSync('python3', ['-X', 'utf8', '-c', PYTHON, secret]).toString()),
      ...['C', 'C.UTF-8'].flatMap((locale) => [bash('printf %q "$1"', locale), bash('echo "${1@Q}"', locale)]),
    ];
    for (const form of forms)
      expect([form, secrets.mask(`a ${form} b`)]).toEqual([form, expect.stringMatching(/^a [^Z]*\*\*\*[^Z]* b$/)]);
  },
);

it('masks each line of a secret that has several', () => {
  const secrets = new Secrets();
  secrets.add('first-half\n}\nsecond-half\n');
  expect(['first-half', '}', 'second-half'].map((line) => secrets.mask(line))).toEqual(['***', '}', '***']);
});

it('gets through long rows of backslashes and hex digits', () => {
  const secrets = new Secrets();
  for (const secret of ['\\'.repeat(30) + '"x', '00112233445566778899aabbccddeeff']) secrets.add(secret);
  const text = '\\'.repeat(2000) + 'a'.repeat(200_000);
  expect(secrets.mask(text) === text).toBe(true);
});
