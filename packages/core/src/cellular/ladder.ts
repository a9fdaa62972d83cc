import type { Ladder, LadderProtocol, Packet, Rung } from '../interfaces/ladder.js';
import { s1ap, s1apParties } from './lte/s1ap.js';

const PORT = { rsl: '3003', gsup: '4222' };

/** What a cell says all day, whether anything happens or not. */
const CHATTER = /System Information|Measurement Report|MEAS|LOAD IND|RF RES|POWER CONTROL|BCCH INFO|SACCH FILL|func=UA/;

function between(a: string, b: string, forward: boolean, { info }: Packet): Rung | undefined {
  if (CHATTER.test(info)) return undefined;
  // `DT1 (DTAP) (MM) Location Updating Accept` is named after the innermost message.
  const name = info.replace(/^.*\((?:DTAP|BSSMAP|CCCH|RR|MM|CC|SS|SMS|RP)\) /, '').trim() || info;
  return forward ? { from: a, to: b, name } : { from: b, to: a, name };
}

/** A protocol between a server on a known port and its client. */
function served(layer: string, portField: string, port: string, server: string, client: string): LadderProtocol {
  return {
    filter: layer,
    fields: [portField],
    reader: () => (packet) =>
      packet.protocols.includes(layer) ? between(server, client, packet.field(portField) === port, packet) : undefined,
  };
}

const air: LadderProtocol = {
  filter: 'gsmtap && gsm_a.dtap',
  fields: ['gsmtap.uplink'],
  reader: () => (packet) =>
    packet.protocols.includes('gsmtap') && packet.protocols.includes('gsm_a.dtap')
      ? between('phone', 'BTS', ['1', 'True'].includes(packet.field('gsmtap.uplink')), packet)
      : undefined,
};

/** Each message crosses the STP, and only its leg at the BSC is counted. */
const aInterface: LadderProtocol = {
  filter: 'bssap',
  fields: ['tcp.srcport'],
  reader() {
    let bsc: string | undefined;
    return (packet) => {
      const { protocols, source, target } = packet;
      if (protocols.includes('gsm_abis_rsl') && packet.field('tcp.srcport') === PORT.rsl) bsc = source;
      if (!protocols.includes('bssap')) return undefined;
      // The BSC speaks first.
      bsc ??= source;
      return source === bsc || target === bsc ? between('BSC', 'MSC', source === bsc, packet) : undefined;
    };
  },
};

/** An SGSN is known by the domain that its first request names. */
const gsup: LadderProtocol = {
  filter: 'gsup',
  fields: ['tcp.srcport', 'tcp.stream', 'gsup.cn_domain'],
  reader() {
    const packetSwitched = new Set<string>();
    return (packet) => {
      if (!packet.protocols.includes('gsup')) return undefined;
      const connection = packet.field('tcp.stream');
      if (packet.field('gsup.cn_domain') === '1') packetSwitched.add(connection);
      const client = packetSwitched.has(connection) ? 'SGSN' : 'MSC';
      return between('HLR', client, packet.field('tcp.srcport') === PORT.gsup, packet);
    };
  },
};

export default {
  parties: { phone: 0, BTS: 10, BSC: 30, MSC: 50, HLR: 80, ...s1apParties },
  protocols: [air, served('gsm_abis_rsl', 'tcp.srcport', PORT.rsl, 'BSC', 'BTS'), aInterface, gsup, s1ap],
} satisfies Ladder;
