import { execFileSync } from 'node:child_process';
import { randomInt } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { spawnGuarded } from '../../packages/runner/src/process/guarded.js';

const CACHE = fileURLToPath(new URL('../../.cache', import.meta.url));

/** The installed etcd, or else Debian's, unpacked: installing that package would start a service. */
function etcdProgram(): string {
  const unpacked = join(CACHE, 'etcd-server');
  const places = [...(process.env.PATH ?? '').split(delimiter), join(unpacked, 'usr/bin')];
  const found = places.map((dir) => join(dir, 'etcd')).find((path) => existsSync(path));
  if (found) return found;

  mkdirSync(CACHE, { recursive: true });
  const cwd = mkdtempSync(`${unpacked}.`);
  try {
    execFileSync('apt-get', ['download', 'etcd-server'], { cwd, stdio: 'pipe' });
    execFileSync('dpkg-deb', ['--extract', ...readdirSync(cwd), 'root'], { cwd });
    renameSync(join(cwd, 'root'), unpacked);
  } catch (error) {
    // Another test file may have been quicker.
    if (!existsSync(unpacked)) throw error;
  } finally {
    rmSync(cwd, { recursive: true });
  }
  return join(unpacked, 'usr/bin/etcd');
}

export interface EtcdMember {
  readonly url: string;
  /** Kills it and deletes its data. */
  stop(): Promise<void>;
}

export interface MemberOptions {
  readonly url: string;
  readonly peerUrl: string;
  /** The peer URLs of all members, this one's included. */
  readonly peers?: readonly string[];
  /** A command to run it under, such as one that enters a namespace. */
  readonly under?: readonly string[];
  readonly flags?: readonly string[];
}

/** Resolves once the member serves clients, which takes a quorum. It cannot outlive this process. */
export async function startMember(options: MemberOptions): Promise<EtcdMember> {
  const { url, peerUrl, peers = [peerUrl], under = [], flags = [] } = options;
  const dir = mkdtempSync(join(tmpdir(), 'cellrig-etcd-'));
  const { child, exited, ...group } = spawnGuarded({
    argv: [
      ...under,
      etcdProgram(),
      `--name=m${peers.indexOf(peerUrl)}`,
      `--data-dir=${dir}`,
      `--initial-cluster=${peers.map((peer, index) => `m${index}=${peer}`).join()}`,
      `--listen-client-urls=${url}`,
      `--advertise-client-urls=${url}`,
      `--listen-peer-urls=${peerUrl}`,
      `--initial-advertise-peer-urls=${peerUrl}`,
      ...flags,
    ],
  });
  await new Promise<void>((resolve, reject) => {
    let log = '';
    child.stdout?.resume();
    child.stderr?.setEncoding('utf8').on('data', (text: string) => {
      log = (log + text).slice(-8192);
      if (/serving (insecure )?client (requests|traffic)/.test(log)) resolve();
    });
    void exited.then(() => reject(new Error(`etcd has ended:\n${log}`)));
  });
  return {
    url,
    async stop() {
      group.kill('SIGKILL');
      await exited;
      rmSync(dir, { recursive: true, force: true });
    },
  };
}

/** A cluster of one, on a loopback address of its own. */
export async function startEtcd(scheme: 'http' | 'https' = 'http', flags: readonly string[] = []): Promise<EtcdMember> {
  // Certificates are made before the address is known.
  const host = scheme === 'https' ? '127.0.0.1' : `127.79.${randomInt(256)}.${randomInt(1, 255)}`;
  const probes = [createServer().listen(0, host), createServer().listen(0, host)];
  await Promise.all(probes.map((probe) => once(probe, 'listening')));
  const [port = 0, peerPort = 0] = probes.map((probe) => (probe.address() as AddressInfo).port);
  await Promise.all(probes.map((probe) => once(probe.close(), 'close')));
  return startMember({ url: `${scheme}://${host}:${port}`, peerUrl: `http://${host}:${peerPort}`, flags });
}

/** The values under a prefix, asked of etcd itself. */
export async function etcdValues(url: string, prefix: string): Promise<string[]> {
  const [key, range_end] = [prefix, `${prefix}\u{10ffff}`].map((text) => Buffer.from(text).toString('base64'));
  const response = await fetch(`${url}/v3/kv/range`, { method: 'POST', body: JSON.stringify({ key, range_end }) });
  if (!response.ok) throw new Error(await response.text());
  const { kvs = [] } = (await response.json()) as { kvs?: { value: string }[] };
  return kvs.map(({ value }) => Buffer.from(value, 'base64').toString());
}
