import { spawn } from 'node:child_process';
import { connect } from 'node:net';
import { Duplex } from 'node:stream';
import { CellrigError, codeOf, messageOf } from '@cellrig/core';
import ssh2, { type Algorithms, type Client } from 'ssh2';
import { credentialsFor } from './credentials.js';
import { KnownHost } from './known-hosts.js';
import { settingsFor, type Settings } from './settings.js';

const KEEPALIVES = 3;
const MAX_JUMPS = 8;

const NETWORK_FAULTS: Readonly<Record<string, string>> = {
  ECONNREFUSED: 'the connection was refused. Start an SSH server there, or correct the address and port',
  EHOSTUNREACH: 'it cannot be reached. Check its power, its cable and its address',
  ENETUNREACH: 'there is no route to it. Check the address and the interfaces of the main unit',
};

export interface LoginOptions {
  readonly env: NodeJS.ProcessEnv;
  /** Gives up a login that is under way. */
  readonly signal: AbortSignal;
  readonly jumps?: number;
}

/** Rejects with the code `rejected` where trying again is of no use, and with `device` where it may be. */
export async function logIn(settings: Settings, options: LoginOptions): Promise<Client> {
  const knownHost = new KnownHost(settings);
  const { methods, account } = credentialsFor(settings);
  const sock = await transportTo(settings, options);
  const client = new ssh2.Client();

  return new Promise<Client>((resolve, reject) => {
    const giveUp = (): void => refuse('device', 'the test has ended');
    const refuse = (code: 'device' | 'rejected', reason: string): void => {
      options.signal.removeEventListener('abort', giveUp);
      reject(new CellrigError(code, reason));
      sock.destroy();
    };
    options.signal.addEventListener('abort', giveUp);
    client.on('ready', () => {
      options.signal.removeEventListener('abort', giveUp);
      resolve(client);
    });
    client.on('close', () => refuse('device', 'it closed the connection during the login'));
    client.on('error', (error) => {
      // ssh2 goes on to the next method after trouble with the agent.
      if (error.level === 'agent') return;
      if (error.level === 'client-authentication' || /too many auth/i.test(error.message)) {
        const remedy = `Install a key with: ssh-copy-id ${settings.sshArguments}`;
        refuse('rejected', `the login was refused (${account}). ${remedy}`);
      } else if (error.level === 'client-timeout') {
        refuse('device', `no answer within ${settings.connectTimeout} s. Check its power, its cable and its address`);
      } else refuse('device', NETWORK_FAULTS[codeOf(error) ?? ''] ?? error.message);
    });
    client.connect({
      sock,
      username: settings.user,
      authHandler: methods,
      readyTimeout: settings.connectTimeout * 1000,
      keepaliveInterval: (settings.silenceLimit * 1000) / (KEEPALIVES + 1),
      keepaliveCountMax: KEEPALIVES,
      algorithms: { ...algorithmsOf(settings), serverHostKey: knownHost.algorithms() },
      hostVerifier: (key: Buffer): boolean => {
        try {
          const objection = knownHost.objection(key);
          if (objection) refuse('rejected', objection);
          return !objection;
        } catch (error) {
          refuse('rejected', `its host key cannot be recorded: ${messageOf(error)}`);
          return false;
        }
      },
    });
  });
}

/** Patterns, unlike names, let ssh2 pass over the algorithms that only OpenSSH has. */
function algorithmsOf({ algorithms }: Settings): Algorithms {
  const changes = Object.entries(algorithms).flatMap(([kind, list]) => {
    if (!list) return [];
    const patterns = list
      .replace(/^[-+^]/, '')
      .split(',')
      .map((name) => new RegExp(`^${name.replace(/[^\w*]/g, '\\$&').replaceAll('*', '.*')}$`));
    const change = {
      '+': { append: patterns },
      '-': { remove: patterns },
      '^': { remove: patterns, prepend: patterns },
    };
    return [[kind, new Map(Object.entries(change)).get(list.charAt(0)) ?? { remove: [/./], append: patterns }]];
  });
  return Object.fromEntries(changes) as Algorithms;
}

async function transportTo(settings: Settings, options: LoginOptions): Promise<Duplex> {
  if (settings.proxyJump) return throughJumpHosts(settings.proxyJump.split(','), settings, options);
  if (settings.proxyCommand) return throughCommand(settings.proxyCommand, options.env);
  return connect({ host: settings.hostName, port: settings.port, noDelay: true });
}

function throughCommand(command: string, env: NodeJS.ProcessEnv): Duplex {
  const proxy = spawn('/bin/sh', ['-c', `exec ${command}`], { env });
  let complaint = '';
  const stream = new Duplex({
    read: () => proxy.stdout.resume(),
    // The command's end says more than the EPIPE that comes with it.
    write: (chunk: Buffer, _encoding, done) => proxy.stdin.write(chunk, () => done()),
    final: (done) => proxy.stdin.end(done),
    destroy: (error, done) => {
      proxy.kill();
      done(error);
    },
  });
  proxy.stdin.on('error', () => undefined);
  proxy.stdout.on('data', (chunk) => stream.push(chunk) || proxy.stdout.pause());
  proxy.stderr.on('data', (chunk: Buffer) => (complaint = chunk.toString().trim()));
  proxy.on('error', (error) => stream.destroy(error));
  proxy.on('close', (code) => stream.destroy(code ? new Error(`its ProxyCommand failed: ${complaint}`) : undefined));
  return stream;
}

async function throughJumpHosts(hops: readonly string[], target: Settings, options: LoginOptions): Promise<Duplex> {
  const { jumps = 0 } = options;
  if (jumps >= MAX_JUMPS) throw new CellrigError('rejected', 'its ProxyJump goes round in a circle');
  const last = hops.at(-1) ?? '';
  const [, user, host = last, port] = /^(?:ssh:\/\/)?(?:(.+)@)?(\[.+\]|[^:]+)(?::(\d+))?$/.exec(last) ?? [];
  const settings = settingsFor({ host: host.replace(/^\[|\]$/g, ''), user, port }, options.env);
  const proxyJump = hops.slice(0, -1).join(',') || settings.proxyJump;
  const jump = await logIn({ ...settings, proxyJump }, { ...options, jumps: jumps + 1 }).catch((error: unknown) => {
    const code = error instanceof CellrigError ? error.code : 'device';
    throw new CellrigError(code, `jump host ${last}: ${messageOf(error)}`);
  });

  return new Promise((resolve, reject) => {
    const refuse = (reason: string): void => {
      reject(new CellrigError('device', `jump host ${last} cannot reach it: ${reason}`));
      jump.end();
    };
    const deadline = setTimeout(refuse, target.connectTimeout * 1000, `no answer within ${target.connectTimeout} s`);
    jump.forwardOut('127.0.0.1', 0, target.hostName, target.port, (error, channel) => {
      clearTimeout(deadline);
      if (error) refuse(error.message);
      else resolve(channel.once('close', () => jump.end()));
    });
  });
}
