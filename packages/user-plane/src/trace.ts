import { randomBytes } from 'node:crypto';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import type { Context, Host, Process, Program, RunNodeConf } from '@cellrig/core';
import type { Backhaul, Terminal } from './path.js';
import { rightsOn } from './rights.js';
import { verdict } from './verdict.js';

const PROBES = 3;
const START_SECONDS = 5;

interface Path {
  readonly terminal: Terminal;
  readonly served: Backhaul;
  readonly stations: readonly Backhaul[];
  readonly source: string | undefined;
}

/** A packet as tcpdump prints it. */
export interface Packet {
  readonly from: string;
  readonly to: string;
  readonly kind: 'request' | 'reply' | 'gtp';
}

export function packetsIn(output: string): Packet[] {
  const lines = output.matchAll(/IP (\d+(?:\.\d+){3})\S* > (\d+(?:\.\d+){3})\S* (?:ICMP echo (request|reply)|UDP)/g);
  return [...lines].map(([, from = '', to = '', echo]) => ({ from, to, kind: (echo ?? 'gtp') as Packet['kind'] }));
}

const hasSudo = async (host: Host): Promise<boolean> => (await rightsOn(host).catch(() => undefined)) === 'sudo';

/** Sends pings that end in a mark of their own, and counts that mark, bare or inside GTP-U, on each host of the path. */
export async function trace(context: Context, { terminal, served, stations, source }: Path): Promise<string> {
  const mark = randomBytes(4).toString('hex');
  const root = context.directory(`trace_${terminal.label}`);
  const prepare = async (
    name: string,
    node: RunNodeConf | undefined,
    rest: Omit<Program, 'name'>,
  ): Promise<Process> => {
    const dir = join(root, name);
    mkdirSync(dir, { recursive: true });
    return context.process({ name: `trace ${name}`, dir, host: await context.host(node), onExit: 'ignore', ...rest });
  };
  const watchers: Process[] = [];
  const watch = async (name: string, node: RunNodeConf | undefined, netns?: string): Promise<Process | undefined> => {
    const filter = `(icmp or udp port 2152) and ip[ip[2:2] - 4:4] = 0x${mark}`;
    const argv = ['tcpdump', ...'-n -l -q -t --immediate-mode -s 256 -Z root -i any'.split(' '), filter];
    // Entering a namespace makes it root already.
    if (netns === undefined && (await hasSudo(await context.host(node)))) argv.unshift('sudo', '-n');
    const tcpdump = await prepare(name, node, { argv, netns });
    watchers.push(tcpdump);
    const listening = tcpdump.launch().then(() => tcpdump.waitForOutput(/listening on/, START_SECONDS));
    return listening.then(
      () => tcpdump,
      () => undefined,
    );
  };

  const [atUe, atCore, ...atStations] = await Promise.all([
    watch('ue', terminal.runNode, terminal.netns),
    watch('core', served.coreNode),
    ...stations.map(({ addr, runNode }) => watch(`station_${addr}`, runNode)),
  ]);
  const argv = ['ping', '-n', '-c', String(PROBES), '-i', '0.2', '-W', '1', '-p', mark];
  argv.push(...(source === undefined ? [] : ['-I', source]), served.tunAddr);
  const ping = await prepare('ping', terminal.runNode, { argv, netns: terminal.netns });
  const { code } = await ping.launchSync(false);
  await Promise.all(watchers.map((tcpdump) => tcpdump.terminate()));

  const count = (tcpdump: Process | undefined, fits: (packet: Packet) => boolean): number | undefined =>
    tcpdump && packetsIn(tcpdump.getStdout()).filter(fits).length;
  const atStation = (end: 'from' | 'to'): number | undefined => {
    const counts = stations.map(({ addr }, at) => count(atStations[at], (it) => it.kind === 'gtp' && it[end] === addr));
    return counts.includes(undefined) ? undefined : counts.reduce((sum = 0, more = 0) => sum + more, 0);
  };
  const isStation = (address: string): boolean => stations.some(({ addr }) => addr === address);
  const seen = {
    ueOut: count(atUe, ({ kind }) => kind === 'request'),
    stationOut: atStation('from'),
    coreIn: count(atCore, ({ kind, from }) => kind === 'gtp' && isStation(from)),
    tunnelIn: count(atCore, ({ kind }) => kind === 'request'),
    tunnelOut: count(atCore, ({ kind }) => kind === 'reply'),
    coreOut: count(atCore, ({ kind, to }) => kind === 'gtp' && isStation(to)),
    stationIn: atStation('to'),
    ueIn: count(atUe, ({ kind }) => kind === 'reply'),
  };
  return verdict(terminal.label, seen, code === 0);
}
