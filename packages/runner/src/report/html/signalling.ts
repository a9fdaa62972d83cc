import { text } from 'node:stream/consumers';
import type { Ladder, LadderProtocol, Packet, Rung } from '@cellrig/core';
import { after } from '../../context/deadline.js';
import { spawnGuarded } from '../../process/guarded.js';
import { mergeCaptures } from './pcap.js';

export interface Message extends Rung {
  readonly time: number;
}

export interface Signalling {
  /** Those that take part, from the terminal to the core. */
  readonly parties: readonly string[];
  readonly messages: readonly Message[];
  readonly whole: boolean;
}

const TSHARK_SECONDS = 60;
const FIELDS = ['frame.time_epoch', 'frame.protocols', 'ip.src', 'ip.dst', '_ws.col.Info'];

/** The signalling messages in a test's captures, as the plugins' ladders read them. Undefined without tshark. */
export async function readSignalling(
  files: readonly string[],
  programs: readonly string[],
  loadLadders: () => Promise<readonly Ladder[]>,
): Promise<Signalling | undefined> {
  const merged = mergeCaptures(files);
  if (!merged) return undefined;
  const ladders = await loadLadders();
  const protocols = ladders.flatMap((ladder) => ladder.protocols);
  const fields = [...new Set([...FIELDS, ...protocols.flatMap((protocol) => protocol.fields ?? [])])];
  const output = await tshark(merged.capture, argumentsFor(protocols, fields));
  if (output === undefined) return undefined;

  const readers = protocols.map((protocol) => protocol.reader({ programs }));
  const messages = output
    .split('\n')
    .filter(Boolean)
    .flatMap((row): Message[] => {
      const packet = packetOf(row.split('\t'), fields);
      const time = Number(packet.field('frame.time_epoch')) * 1000;
      return readers.flatMap((read) => read(packet) ?? []).map((rung) => ({ ...rung, time }));
    });
  const places = new Map(ladders.flatMap(({ parties }) => Object.entries(parties)));
  const placeOf = (party: string): number => places.get(party) ?? Number.MAX_SAFE_INTEGER;
  const parties = [...new Set(messages.flatMap(({ from, to }) => [from, to]))].sort((a, b) => placeOf(a) - placeOf(b));
  return { parties, messages, whole: merged.whole };
}

function packetOf(values: readonly string[], fields: readonly string[]): Packet {
  const field = (name: string): string => values[fields.indexOf(name)] ?? '';
  const outermost = (name: string): string => field(name).split(',')[0] ?? '';
  const protocols = field('frame.protocols').split(':');
  return { protocols, source: outermost('ip.src'), target: outermost('ip.dst'), info: field('_ws.col.Info'), field };
}

function argumentsFor(protocols: readonly LadderProtocol[], fields: readonly string[]): string[] {
  const each = (flag: string, values: readonly string[]): string[] =>
    [...new Set(values)].flatMap((value) => [flag, value]);
  const decodeAs = protocols.flatMap((protocol) => protocol.decodeAs ?? []);
  const preferences = protocols.flatMap((protocol) => protocol.preferences ?? []);
  const filter = protocols.map((protocol) => `(${protocol.filter})`).join(' || ');
  return [...each('-d', decodeAs), ...each('-o', preferences), '-Y', filter, '-T', 'fields', ...each('-e', fields)];
}

async function tshark(capture: Buffer, args: readonly string[]): Promise<string | undefined> {
  const argv = ['tshark', '-n', '-r', '-', ...args];
  // What Node calls a pipe is a socket, and tshark reads none.
  const program = spawnGuarded(
    { argv: ['sh', '-c', 'cat | "$@"', 'sh', ...argv] },
    { stdio: ['pipe', 'pipe', 'ignore'] },
  );
  const { stdin, stdout } = program.child;
  if (!stdin || !stdout) return undefined;
  const cancel = after(TSHARK_SECONDS, () => program.kill('SIGKILL'));
  stdin.on('error', () => undefined).end(capture);
  const [output, { code }] = await Promise.all([text(stdout), program.exited]).finally(cancel);
  return code === 0 ? output : undefined;
}
