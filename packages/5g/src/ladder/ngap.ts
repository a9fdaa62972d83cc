import type { LadderProtocol, Packet } from '@cellrig/core';

const AMF_PORT = '38412';

/** TS 38.413 9.3.1.2, by tshark's field. tshark prints numbers, and its summary line leaves the cause out. */
const CAUSES: Readonly<Record<string, Readonly<Record<string, string>>>> = {
  radioNetwork: {
    0: 'unspecified',
    2: 'successful handover',
    3: 'released by the RAN',
    4: 'released by the core',
    14: 'unknown local UE NGAP ID',
    15: 'inconsistent remote UE NGAP ID',
    20: 'user inactivity',
    21: 'radio connection with the UE lost',
    22: 'radio resources not available',
    26: 'unknown PDU session ID',
    39: 'slice not supported',
  },
  transport: { 0: 'transport resource unavailable', 1: 'unspecified' },
  nas: { 0: 'normal release', 1: 'authentication failure', 2: 'deregister', 3: 'unspecified' },
  protocol: {
    0: 'transfer syntax error',
    3: 'message not compatible with receiver state',
    4: 'semantic error',
    6: 'unspecified',
  },
  misc: {
    0: 'control processing overload',
    1: 'not enough user plane resources',
    2: 'hardware failure',
    3: 'O&M intervention',
    4: 'unknown PLMN or tracking area',
    5: 'unspecified',
  },
};

function causeIn(packet: Packet): string | undefined {
  for (const [group, names] of Object.entries(CAUSES)) {
    const [value] = packet.field(`ngap.${group}`).split(',');
    if (value) return names[value] ?? `${group} cause ${value}`;
  }
  return undefined;
}

/** NGAP, and the NAS messages in it. The summary line has NAS's causes already. */
export const ngap: LadderProtocol = {
  filter: 'ngap',
  fields: ['sctp.srcport', ...Object.keys(CAUSES).map((group) => `ngap.${group}`)],
  preferences: ['nas-5gs.null_decipher:TRUE'],
  reader: () => (packet) => {
    if (!packet.protocols.includes('ngap')) return undefined;
    // A message that only carries another is named after that one.
    const carriers = /SACK \([^)]*\) ?,? ?|(?:Up|Down)linkNASTransport, |[UD]L NAS transport, /g;
    const message = packet.info.replace(carriers, '').trim();
    const cause = causeIn(packet);
    const [from, to] = packet.field('sctp.srcport') === AMF_PORT ? ['AMF', 'gNB'] : ['gNB', 'AMF'];
    // The release that follows a refusal repeats its cause, and is not the refusal.
    const refusal = /reject|fail|error|5G[MS]M status|DL NAS transport.*\(/i.test(packet.info);
    return { from, to, name: cause === undefined ? message : `${message} (${cause})`, refusal };
  },
};
