import type { LadderProtocol } from '@cellrig/core';

/** TS 29.244 8.2.1. Refusals begin at 64. */
const FIRST_REFUSAL = 64;
const CAUSES: Readonly<Record<string, string>> = {
  64: 'request rejected',
  65: 'session context not found',
  66: 'mandatory IE missing',
  67: 'conditional IE missing',
  69: 'mandatory IE incorrect',
  72: 'no established PFCP association',
  73: 'rule creation or modification failure',
  74: 'PFCP entity in congestion',
  75: 'no resources available',
  76: 'service not supported',
  77: 'system failure',
};

export const pfcp: LadderProtocol = {
  filter: 'pfcp && !icmp',
  fields: ['pfcp.cause'],
  reader({ programs }) {
    // An EPC has two such pairs, which nothing in their packets tells apart.
    const hasSgw = programs.some((name) => /sgw/i.test(name));
    const [control, user] = hasSgw ? ['SGW-C/SMF', 'SGW-U/UPF'] : ['SMF', 'UPF'];
    const isControl = new Map<string, boolean>();
    return (packet) => {
      const { protocols, source, target, info } = packet;
      if (!protocols.includes('pfcp') || info.includes('Heartbeat')) return undefined;
      // Either end may set an association up, and mostly the control plane does. Only it establishes sessions.
      if (!isControl.has(source) || info.includes('Session Establishment Request'))
        isControl.set(source, true).set(target, false);
      const [from, to] = isControl.get(source) ? [control, user] : [user, control];
      const [cause = ''] = packet.field('pfcp.cause').split(',');
      const refusal = Number(cause) >= FIRST_REFUSAL;
      return { from, to, name: refusal ? `${info} (${CAUSES[cause] ?? `cause ${cause}`})` : info, refusal };
    };
  },
};
