import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { homedir, userInfo } from 'node:os';
import { basename, dirname, join, resolve } from 'node:path';
import { CellrigError, messageOf } from '@cellrig/core';
import { glob, LineType, SSHConfig, type Line } from 'ssh-config';

/** Where to log in, as the lab's files say. What is left out comes from ssh_config(5). */
export interface Destination {
  readonly host: string;
  readonly user?: string;
  readonly port?: string;
}

/** The options of ssh_config(5) that apply to one destination. */
export interface Settings {
  readonly hostName: string;
  readonly user: string;
  readonly port: number;
  /** The host's name in known_hosts. */
  readonly keyName: string;
  /** The first is the user's own. */
  readonly knownHostsFiles: readonly string[];
  readonly acceptsNewKey: boolean;
  readonly identityFiles: readonly string[];
  readonly identitiesOnly: boolean;
  readonly agent: string | undefined;
  readonly proxyCommand: string | undefined;
  readonly proxyJump: string | undefined;
  readonly algorithms: Readonly<Record<'kex' | 'cipher' | 'hmac', string | undefined>>;
  /** Seconds. */
  readonly connectTimeout: number;
  /** Seconds of silence after which both ends give the connection up. */
  readonly silenceLimit: number;
}

type Options = Record<string, string | string[] | undefined>;

const SYSTEM_DIR = '/etc/ssh';
const USUAL_IDENTITIES = ['id_ed25519', 'id_ecdsa', 'id_rsa'].map((name) => `~/.ssh/${name}`);
const MAX_INCLUDE_DEPTH = 16;
const SECONDS_IN: Readonly<Record<string, number>> = { m: 60, h: 3600, d: 86_400, w: 604_800 };

export function settingsFor(destination: Destination, env: NodeJS.ProcessEnv): Settings {
  const home = env.HOME ?? homedir();
  const own = optionsIn(join(home, '.ssh/config'), { destination, home, base: join(home, '.ssh') });
  const system = optionsIn(join(SYSTEM_DIR, 'ssh_config'), { destination, home, base: SYSTEM_DIR });
  const options = { ...system, ...own };
  const all = (name: string): string[] | undefined =>
    options[name] === undefined ? undefined : [options[name]].flat();
  const one = (name: string): string | undefined => all(name)?.join(' ');
  const unlessNone = (value: string | undefined): string | undefined => (value === 'none' ? undefined : value);
  const positive = (name: string): number | undefined => secondsIn(one(name) ?? '') || undefined;
  // The two compete, and the one that comes first rules the other out, even with "none".
  const proxyOption = [own, system].flatMap(Object.keys).find((name) => /^proxy(command|jump)$/.test(name));
  const proxy = (name: string): string | undefined => (name === proxyOption ? unlessNone(one(name)) : undefined);

  const hostName = one('hostname')?.replaceAll('%h', destination.host) ?? destination.host;
  const user = destination.user ?? one('user') ?? userInfo().username;
  const port = portNumber(destination.port ?? one('port') ?? '22');
  const tokens: Record<string, string> = { '%': '%', d: home, h: hostName, n: destination.host, p: `${port}`, r: user };
  const expand = (text: string): string =>
    text.replace(/%(.)/g, (whole, token: string) => (token === 'u' ? userInfo().username : (tokens[token] ?? whole)));
  const path = (text: string): string =>
    inHome(expand(text), home).replace(/\$\{(\w+)\}/g, (_, name: string) => env[name] ?? '');

  const agent = unlessNone(one('identityagent') ?? 'SSH_AUTH_SOCK');
  const agentVariable = /^(?:\$(\w+)|SSH_AUTH_SOCK)$/.exec(agent ?? '');
  const proxyCommand = proxy('proxycommand');
  return {
    hostName,
    user,
    port,
    keyName: (one('hostkeyalias') ?? (port === 22 ? hostName : `[${hostName}]:${port}`)).toLowerCase(),
    knownHostsFiles: [
      ...(all('userknownhostsfile') ?? ['~/.ssh/known_hosts', '~/.ssh/known_hosts2']),
      ...(all('globalknownhostsfile') ?? [join(SYSTEM_DIR, 'ssh_known_hosts')]),
    ]
      .filter(unlessNone)
      .map(path),
    acceptsNewKey: /^(accept-new|no|off|false)$/i.test(one('stricthostkeychecking') ?? ''),
    identityFiles: (all('identityfile') ?? USUAL_IDENTITIES).map(path),
    identitiesOnly: /^(yes|true)$/i.test(one('identitiesonly') ?? ''),
    agent: agentVariable ? env[agentVariable[1] ?? 'SSH_AUTH_SOCK'] : agent && path(agent),
    proxyCommand: proxyCommand && expand(proxyCommand),
    proxyJump: proxy('proxyjump'),
    algorithms: { kex: one('kexalgorithms'), cipher: one('ciphers'), hmac: one('macs') },
    connectTimeout: positive('connecttimeout') ?? 10,
    silenceLimit: (positive('serveraliveinterval') ?? 5) * (positive('serveralivecountmax') ?? 3),
  };
}

/** `90`, `90s` or `1m30s`. */
function secondsIn(text: string): number {
  return [...text.toLowerCase().matchAll(/(\d+)([smhdw]?)/g)].reduce(
    (sum, [, count, unit = '']) => sum + Number(count) * (SECONDS_IN[unit] ?? 1),
    0,
  );
}

function portNumber(text: string): number {
  const port = /^\d+$/.test(text) ? Number(text) : 0;
  if (port < 1 || port > 65535) throw new CellrigError('invalid', `the SSH port "${text}" is not from 1 to 65535`);
  return port;
}

const inHome = (path: string, home: string): string => path.replace(/^~(?=\/|$)/, () => home);

interface Reading {
  readonly destination: Destination;
  readonly home: string;
  /** What a relative `Include` starts from. */
  readonly base: string;
  readonly depth?: number;
}

function optionsIn(file: string, reading: Reading): Options {
  if (!existsSync(file)) return {};
  const { destination, depth = 0 } = reading;
  if (depth > MAX_INCLUDE_DEPTH) throw new CellrigError('invalid', `${file} includes itself`);
  try {
    const config = SSHConfig.parse(readFileSync(file));
    replaceIncludes(config, { ...reading, depth: depth + 1 });
    return config.compute({ Host: destination.host, User: destination.user }, { ignoreCase: true });
  } catch (error) {
    throw error instanceof CellrigError ? error : new CellrigError('invalid', `${file}: ${messageOf(error)}`);
  }
}

/** The parser knows no `Include`, so each is replaced with the options that its files give for the destination. */
function replaceIncludes(lines: Line[], reading: Reading): void {
  for (const line of [...lines]) {
    if (line.type !== LineType.DIRECTIVE) continue;
    if ('config' in line) replaceIncludes(line.config, reading);
    if (line.param.toLowerCase() !== 'include') continue;
    const included = (typeof line.value === 'string' ? [line.value] : line.value.map(({ val }) => val))
      .flatMap((pattern) => filesMatching(resolve(reading.base, inHome(pattern, reading.home))))
      .flatMap((file) => Object.entries(optionsIn(file, reading)))
      .filter(([param]) => param !== 'host')
      .map(([param, value = []]) => ({
        ...line,
        param,
        value: typeof value === 'string' ? value : value.map((val) => ({ val, separator: ' ' })),
      }));
    lines.splice(lines.indexOf(line), 1, ...included);
  }
}

function filesMatching(pattern: string): string[] {
  if (!/[*?]/.test(pattern)) return existsSync(pattern) ? [pattern] : [];
  return filesMatching(dirname(pattern)).flatMap((dir) =>
    readdirSync(dir)
      .filter((name) => !name.startsWith('.') && glob(basename(pattern), name))
      .sort()
      .map((name) => join(dir, name)),
  );
}
