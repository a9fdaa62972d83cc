import type { LadderProtocol } from '../../interfaces/ladder.js';

const MME_PORT = '36412';
/** In the order in which they first speak. Any more share the last column. */
const ENODEBS = ['eNodeB', 'eNodeB 2', 'eNodeB 3', 'other eNodeBs'] as const;

export const s1apParties = { ...Object.fromEntries(ENODEBS.map((name, index) => [name, 20 + index])), MME: 55 };

/** A message that only carries another is named after that one. */
const CARRIERS = /SACK \([^)]*\) ?,? ?|(?:Up|Down)linkNASTransport, /g;
/** As tshark writes an S1AP cause: ` [Misc-cause=unknown-PLMN]`. One of NAS is in parentheses already. */
const CAUSE = / \[[\w-]+-cause=([^\]]+)\]/g;
/** The release that follows a refusal repeats its cause, and is not the refusal. */
const REFUSAL = /reject|failure|ErrorIndication|HandoverCancel\b|E[MS]M status/i;

/** S1AP, and the EPS NAS messages in it. */
export const s1ap: LadderProtocol = {
  filter: 's1ap',
  fields: ['sctp.srcport'],
  preferences: ['nas-eps.null_decipher:TRUE'],
  reader() {
    const addresses: string[] = [];
    return (packet) => {
      if (!packet.protocols.includes('s1ap')) return undefined;
      const fromMme = packet.field('sctp.srcport') === MME_PORT;
      const address = fromMme ? packet.target : packet.source;
      if (!addresses.includes(address)) addresses.push(address);
      const enb = ENODEBS[addresses.indexOf(address)] ?? ENODEBS[3];

      const message = packet.info.replace(CARRIERS, '').trim();
      const name = message.replace(CAUSE, (_, cause: string) => ` (${cause.replaceAll('-', ' ')})`);
      const [from, to] = fromMme ? ['MME', enb] : [enb, 'MME'];
      return { from, to, name, refusal: REFUSAL.test(message.replace(CAUSE, '')) };
    };
  },
};
