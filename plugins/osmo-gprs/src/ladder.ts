import type { Ladder, LadderProtocol } from '@cellrig/core';

const NS_PORT = '23000';
const GTP_CONTROL_PORT = '2123';

/** Gb without its flow control, and without the phones' packets and the reports of those that were discarded. */
const gb: LadderProtocol = {
  filter: 'bssgp && !icmp && !(bssgp.pdu_type in {0x26..0x29, 0x2c}) && !(llcgprs.sapi > 1)',
  fields: ['udp.srcport'],
  decodeAs: [`udp.port==${NS_PORT},gprs-ns`],
  reader: () => (packet) => {
    const { protocols, info } = packet;
    if (!protocols.includes('bssgp') || protocols.includes('sndcp')) return undefined;
    // `SAPI: LLGMM, UI, … N(U) = 0(DTAP) (GMM) Attach Request` is named after the innermost message.
    const name =
      info.startsWith('SAPI') && !info.includes('(DTAP)') ? 'LLC frame' : info.replace(/^.*\((GMM|SM)\) /, '').trim();
    return packet.field('udp.srcport') === NS_PORT
      ? { from: 'SGSN', to: 'PCU', name }
      : { from: 'PCU', to: 'SGSN', name };
  },
};

/** Both ends of Gn use the same port, so a GGSN is known by being asked for a context. Types 1 and 2 are echoes. */
const gn: LadderProtocol = {
  filter: `gtp && !icmp && udp.port == ${GTP_CONTROL_PORT} && gtp.message > 2`,
  fields: ['udp.srcport'],
  reader() {
    const gateways = new Set<string>();
    return (packet) => {
      const { protocols, source, target, info: name } = packet;
      if (!protocols.includes('gtp') || packet.field('udp.srcport') !== GTP_CONTROL_PORT) return undefined;
      if (name.startsWith('Create PDP context request')) gateways.add(target);
      return gateways.has(source) ? { from: 'GGSN', to: 'SGSN', name } : { from: 'SGSN', to: 'GGSN', name };
    };
  },
};

export default { parties: { PCU: 15, SGSN: 60, GGSN: 70 }, protocols: [gb, gn] } satisfies Ladder;
