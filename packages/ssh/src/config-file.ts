// ssh_config(5). `ssh -G` would need OpenSSH on the main unit, and reads no other home directory than that of passwd.
import { readFileSync, statSync } from 'node:fs';
import { userInfo } from 'node:os';
import { join, resolve } from 'node:path';
import { CellrigError, messageOf } from '@cellrig/core';
import { filesMatching, matchesList } from './patterns.js';

export const SYSTEM_DIR = '/etc/ssh';
const MAX_INCLUDE_DEPTH = 16;
/** Their value is the rest of the line, for a shell to take apart. */
const COMMANDS = /^(proxy|local|remote|knownhosts)command$/;

/** The words of each option that applies, by its name in lower case, in the order in which they were found. */
export type Options = ReadonlyMap<string, readonly string[]>;

export const inHome = (path: string, home: string): string => path.replace(/^~(?=\/|$)/, () => home);

/** What the user's config and then the system's say for a host. */
export function optionsFor(host: string, user: string | undefined, home: string): Options {
  return new Reading(host, user, home).all();
}

class Reading {
  readonly #options = new Map<string, readonly string[]>();
  #wantsFinalPass = false;
  /** In the second reading that `Match final` asks for: the real host name. */
  #finalName: string | undefined;

  constructor(
    private readonly host: string,
    private readonly user: string | undefined,
    private readonly home: string,
  ) {}

  all(): Options {
    this.#pass();
    if (this.#wantsFinalPass) {
      this.#finalName = this.#hostName().toLowerCase();
      this.#options.set('hostname', [this.#finalName]);
      this.#pass();
    }
    return this.#options;
  }

  #pass(): void {
    this.#read(join(this.home, '.ssh/config'), join(this.home, '.ssh'), 0);
    this.#read(join(SYSTEM_DIR, 'ssh_config'), SYSTEM_DIR, 0);
  }

  /** `base` is what a relative `Include` starts from. */
  #read(file: string, base: string, depth: number): void {
    if (!statSync(file, { throwIfNoEntry: false })?.isFile()) return;
    if (depth > MAX_INCLUDE_DEPTH) throw new CellrigError('invalid', `${file} includes itself`);
    let applies = true;
    for (const [index, line] of readFileSync(file, 'utf8').split('\n').entries()) {
      const [, keyword, rest = ''] = /^\s*([^\s=#][^\s=]*)\s*=?\s*(.*?)\s*$/s.exec(line) ?? [];
      if (keyword === undefined) continue;
      const name = keyword.toLowerCase();
      try {
        const words = COMMANDS.test(name) ? [rest] : wordsOf(rest);
        if (name === 'host') applies = matchesList(words, this.#finalName ?? this.host);
        else if (name === 'match') applies = this.#matches(words);
        else if (applies && name === 'include') {
          const files = words.flatMap((pattern) => filesMatching(resolve(base, inHome(pattern, this.home))));
          for (const included of files) this.#read(included, base, depth + 1);
        } else if (applies) this.#set(name, words);
      } catch (error) {
        if (error instanceof CellrigError) throw error;
        throw new CellrigError('invalid', `${file}:${index + 1}: ${keyword}: ${messageOf(error)}`);
      }
    }
  }

  /** The first value stands, except that key files add up. */
  #set(name: string, words: readonly string[]): void {
    if (words.length === 0) throw new Error('it needs a value');
    const known = this.#options.get(name);
    if (!known || name === 'identityfile') this.#options.set(name, [...new Set([...(known ?? []), ...words])]);
  }

  #hostName(): string {
    return this.#options.get('hostname')?.[0]?.replaceAll('%h', () => this.host) ?? this.host;
  }

  #matches(words: readonly string[]): boolean {
    const rest = words.flatMap((word) => /^(!?\w+)=(.*)$/s.exec(word)?.slice(1) ?? word);
    let holds = true;
    for (let word; (word = rest.shift()?.toLowerCase()) !== undefined;) {
      // What cannot be judged rules its section out, negated or not.
      if (this.#criterion(word.replace(/^!/, ''), rest) !== !word.startsWith('!')) holds = false;
    }
    return holds;
  }

  /** Takes the criterion's argument off `rest`. */
  #criterion(name: string, rest: string[]): boolean | undefined {
    if (name === 'all') return true;
    if (name === 'final') this.#wantsFinalPass = true;
    if (name === 'final' || name === 'canonical') return this.#finalName !== undefined;
    const list = rest.shift();
    if (list === undefined) throw new Error(`${name} needs a value`);
    const isHost = (host: string): boolean => matchesList(list.toLowerCase().split(','), host.toLowerCase());
    if (name === 'host') return isHost(this.#hostName());
    if (name === 'originalhost') return isHost(this.host);
    if (name !== 'user' && name !== 'localuser') return undefined;
    const remote = name === 'user' ? (this.user ?? this.#options.get('user')?.[0]) : undefined;
    return matchesList(list.split(','), remote ?? userInfo().username);
  }
}

/** Either kind of quote holds a word together, and a `#` starts a comment only where a word would begin. */
function wordsOf(text: string): string[] {
  const words: string[] = [];
  let word: string | undefined;
  let quote: string | undefined;
  for (let at = 0; at < text.length; at++) {
    const character = text.charAt(at);
    if (word === undefined && character === '#') break;
    if (quote === undefined && /[ \t]/.test(character)) {
      if (word !== undefined) words.push(word);
      word = undefined;
      continue;
    }
    word ??= '';
    if (character === '\\' && (quote ? /['"\\]/ : /['"\\ ]/).test(text.charAt(at + 1))) word += text.charAt(++at);
    else if (character === quote) quote = undefined;
    else if (quote === undefined && /['"]/.test(character)) quote = character;
    else word += character;
  }
  if (quote) throw new Error(`the quote ${quote} is not closed`);
  return word === undefined ? words : [...words, word];
}
