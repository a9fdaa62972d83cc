import { createHash } from 'node:crypto';
import { homedir, hostname, userInfo } from 'node:os';
import { join } from 'node:path';
import { CellrigError } from '@cellrig/core';
import { inHome, optionsFor, SYSTEM_DIR } from './config-file.js';

/** Where to log in, as the lab's files say. What is left out comes from ssh_config(5). */
export interface Destination {
  readonly host: string;
  readonly user?: string;
  readonly port?: string;
}

/** The options of ssh_config(5) that apply to one destination. */
export interface Settings {
  /** What takes `ssh` to the same place with the same options: `-p 2222 jenkins@shelf3`. */
  readonly sshArguments: string;
  readonly hostName: string;
  readonly user: string;
  readonly port: number;
  /** The host's name in known_hosts. */
  readonly keyName: string;
  /** A name whose entries vouch for the key too, where `keyName` has none. */
  readonly portlessKeyName: string | undefined;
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

const USUAL_IDENTITIES = ['id_ed25519', 'id_ecdsa', 'id_rsa'].map((name) => `~/.ssh/${name}`);
const SECONDS_IN: Readonly<Record<string, number>> = { m: 60, h: 3600, d: 86_400, w: 604_800 };

export function settingsFor(destination: Destination, env: NodeJS.ProcessEnv): Settings {
  const home = env.HOME ?? homedir();
  const options = optionsFor(destination.host, destination.user, home);
  const all = (name: string): readonly string[] | undefined => options.get(name);
  const one = (name: string): string | undefined => all(name)?.join(' ');
  const unlessNone = (value: string | undefined): string | undefined => (value === 'none' ? undefined : value);
  const positive = (name: string): number | undefined => secondsIn(one(name) ?? '') || undefined;
  // The two compete, and the one that comes first rules the other out, even with "none".
  const proxyOption = [...options.keys()].find((name) => /^proxy(command|jump)$/.test(name));
  const proxy = (name: string): string | undefined => (name === proxyOption ? unlessNone(one(name)) : undefined);

  const hostName = one('hostname')?.replaceAll('%h', destination.host) ?? destination.host;
  const user = destination.user ?? one('user') ?? userInfo().username;
  const port = portNumber(destination.port ?? one('port') ?? '22');
  const alias = one('hostkeyalias');
  const tokens: Partial<Record<string, () => string>> = {
    '%': () => '%',
    C: () => createHash('sha1').update(`${hostname()}${hostName}${port}${user}`).digest('hex'),
    d: () => home,
    h: () => hostName,
    i: () => `${userInfo().uid}`,
    k: () => alias ?? destination.host,
    L: () => hostname().replace(/\..*/, ''),
    l: hostname,
    n: () => destination.host,
    p: () => `${port}`,
    r: () => user,
    u: () => userInfo().username,
  };
  const expand = (text: string): string => text.replace(/%(.)/g, (whole, token: string) => tokens[token]?.() ?? whole);
  const path = (text: string): string =>
    inHome(expand(text), home).replace(/\$\{(\w+)\}/g, (_, name: string) => env[name] ?? '');

  const agent = unlessNone(one('identityagent') ?? 'SSH_AUTH_SOCK');
  const agentVariable = /^(?:\$(\w+)|SSH_AUTH_SOCK)$/.exec(agent ?? '');
  const proxyCommand = proxy('proxycommand');
  const proxyJump = proxy('proxyjump');
  return {
    sshArguments: `${destination.port === undefined ? '' : `-p ${port} `}${user}@${destination.host}`,
    hostName,
    user,
    port,
    keyName: (alias ?? (port === 22 ? hostName : `[${hostName}]:${port}`)).toLowerCase(),
    portlessKeyName: alias === undefined && port !== 22 ? hostName.toLowerCase() : undefined,
    knownHostsFiles: [
      ...(all('userknownhostsfile') ?? ['~/.ssh/known_hosts', '~/.ssh/known_hosts2']),
      ...(all('globalknownhostsfile') ?? [join(SYSTEM_DIR, 'ssh_known_hosts')]),
    ]
      .filter(unlessNone)
      .map(path),
    acceptsNewKey: /^(accept-new|no|off|false)$/i.test(one('stricthostkeychecking') ?? ''),
    identityFiles: (all('identityfile') ?? USUAL_IDENTITIES).filter(unlessNone).map(path),
    identitiesOnly: /^(yes|true)$/i.test(one('identitiesonly') ?? ''),
    agent: agentVariable ? env[agentVariable[1] ?? 'SSH_AUTH_SOCK'] : agent && path(agent),
    proxyCommand: proxyCommand && expand(proxyCommand),
    proxyJump: proxyJump && expand(proxyJump),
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
