import { createHash, createHmac } from 'node:crypto';
import { appendFileSync, existsSync, mkdirSync, readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import type { ServerHostKeyAlgorithm } from 'ssh2';
import { matchesList } from './patterns.js';
import type { Settings } from './settings.js';

interface Entry {
  readonly file: string;
  readonly line: number;
  readonly revoked: boolean;
  readonly type: string;
  readonly key: Buffer;
}

const ALGORITHMS: readonly ServerHostKeyAlgorithm[] = [
  'ssh-ed25519',
  'ecdsa-sha2-nistp256',
  'ecdsa-sha2-nistp384',
  'ecdsa-sha2-nistp521',
  'rsa-sha2-512',
  'rsa-sha2-256',
  'ssh-rsa',
];

/** What the known_hosts files say of one host. The format is in sshd(8). */
export class KnownHost {
  readonly #entries: readonly Entry[];
  /** Another key under the name without the port is no objection: it may be that of another server, on port 22. */
  readonly #portless: readonly Entry[];

  constructor(private readonly settings: Settings) {
    const under = (name: string): Entry[] => settings.knownHostsFiles.flatMap((file) => entriesIn(file, name));
    const { keyName, portlessKeyName } = settings;
    this.#entries = under(keyName);
    const isRecorded = this.#entries.some(({ revoked }) => !revoked);
    this.#portless = portlessKeyName === undefined || isRecorded ? [] : under(portlessKeyName);
  }

  /** Known key types come first, or a host with several keys would show one that was never recorded. */
  algorithms(): ServerHostKeyAlgorithm[] {
    const isKnown = (algorithm: string): boolean =>
      [...this.#entries, ...this.#portless].some(
        ({ type, revoked }) => !revoked && type === algorithm.replace(/^rsa-.*/, 'ssh-rsa'),
      );
    return [...ALGORITHMS.filter(isKnown), ...ALGORITHMS.filter((algorithm) => !isKnown(algorithm))];
  }

  /** Why the key cannot be trusted, and what to do; undefined if it can. Records a new key where that is allowed. */
  objection(key: Buffer): string | undefined {
    const { keyName, knownHostsFiles, acceptsNewKey, sshArguments } = this.settings;
    const shown = `${typeOf(key)} SHA256:${createHash('sha256').update(key).digest('base64').replace(/=+$/, '')}`;
    const revocation = [...this.#entries, ...this.#portless].find((entry) => entry.revoked && entry.key.equals(key));
    if (revocation) return `its host key ${shown} is revoked in ${revocation.file}:${revocation.line}`;

    const recorded = this.#entries.filter(({ revoked }) => !revoked);
    if ([...recorded, ...this.#portless].some((entry) => entry.key.equals(key))) return undefined;
    const old = recorded.find(({ type }) => type === typeOf(key)) ?? recorded[0];
    if (old) {
      return (
        `its host key has changed: it shows ${shown}, and ${old.file}:${old.line} has another. ` +
        `If the machine was reinstalled, forget the old key with: ssh-keygen -f '${old.file}' -R '${keyName}'`
      );
    }

    const [own] = knownHostsFiles;
    if (!acceptsNewKey) {
      return (
        `its host key ${shown} is not in ${own ?? 'known_hosts'}. ` +
        `Compare the fingerprint and accept it once with: ssh ${sshArguments} true`
      );
    }
    if (own) append(own, `${keyName} ${typeOf(key)} ${key.toString('base64')}`);
    return undefined;
  }
}

// RFC 4253 6.6: a key begins with the name of its type, after the name's length.
const typeOf = (key: Buffer): string => key.toString('ascii', 4, 4 + key.readUInt32BE(0));

function append(file: string, line: string): void {
  mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
  const lastLineIsOpen = existsSync(file) && /[^\n]$/.test(readFileSync(file, 'utf8'));
  appendFileSync(file, `${lastLineIsOpen ? '\n' : ''}${line}\n`);
}

function entriesIn(file: string, name: string): Entry[] {
  if (!existsSync(file)) return [];
  return readFileSync(file, 'utf8')
    .split('\n')
    .flatMap((text, index) => {
      const [, marker, hosts, type, key] = /^\s*(?:(@\S+)\s+)?([^#\s]\S*)\s+(\S+)\s+(\S+)/.exec(text) ?? [];
      // ssh2 cannot ask for host certificates, so an authority vouches for nothing.
      if (!hosts || !type || !key || marker === '@cert-authority' || !names(hosts, name)) return [];
      return { file, line: index + 1, revoked: marker === '@revoked', type, key: Buffer.from(key, 'base64') };
    });
}

function names(hosts: string, name: string): boolean {
  const [, salt, hash] = /^\|1\|([^|]+)\|(.+)$/.exec(hosts) ?? [];
  if (salt) return createHmac('sha1', Buffer.from(salt, 'base64')).update(name).digest('base64') === hash;
  return matchesList(hosts.toLowerCase().split(','), name);
}
