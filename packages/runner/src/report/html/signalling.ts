import type { Ladder, LadderProtocol, Packet, Rung } from '@cellrig/core';

export interface Message extends Rung {
  readonly time: number;
}

export interface Signalling {
  /** Those that take part, from the terminal to the core. */
  readonly parties: readonly string[];
  readonly messages: readonly Message[];
  readonly whole: boolean;
}

const FIELDS = ['frame.time_epoch', 'frame.protocols', 'ip.src', 'ip.dst', '_ws.col.Info'];

const protocolsOf = (ladders: readonly Ladder[]): LadderProtocol[] => ladders.flatMap((ladder) => ladder.protocols);

function fieldsOf(protocols: readonly LadderProtocol[]): string[] {
  return [...new Set([...FIELDS, ...protocols.flatMap((protocol) => protocol.fields ?? [])])];
}

/** The messages in what tshark has printed with `tsharkArguments`, as the plugins' ladders read them. */
export function parseSignalling(
  output: string,
  ladders: readonly Ladder[],
  programs: readonly string[],
): Omit<Signalling, 'whole'> {
  const protocols = protocolsOf(ladders);
  const fields = fieldsOf(protocols);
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
  return { parties, messages };
}

function packetOf(values: readonly string[], fields: readonly string[]): Packet {
  const field = (name: string): string => values[fields.indexOf(name)] ?? '';
  const outermost = (name: string): string => field(name).split(',')[0] ?? '';
  const protocols = field('frame.protocols').split(':');
  return { protocols, source: outermost('ip.src'), target: outermost('ip.dst'), info: field('_ws.col.Info'), field };
}

export function tsharkArguments(ladders: readonly Ladder[]): string[] {
  const protocols = protocolsOf(ladders);
  const fields = fieldsOf(protocols);
  const each = (flag: string, values: readonly string[]): string[] =>
    [...new Set(values)].flatMap((value) => [flag, value]);
  const decodeAs = protocols.flatMap((protocol) => protocol.decodeAs ?? []);
  const preferences = protocols.flatMap((protocol) => protocol.preferences ?? []);
  const filter = protocols.map((protocol) => `(${protocol.filter})`).join(' || ');
  return [...each('-d', decodeAs), ...each('-o', preferences), '-Y', filter, '-T', 'fields', ...each('-e', fields)];
}
