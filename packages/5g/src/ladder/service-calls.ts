import type { LadderProtocol, Rung } from '@cellrig/core';

/** Open5GS's, and free5GC's. */
const PORTS = [7777, 8000];

/** `HEADERS[3]: GET /nudm-sdm/v2/…` or `HEADERS[3]: 404 Not Found`, in tshark's summary line. */
const HEADERS = /HEADERS\[(\d+)\]: (?:([A-Z]+) (\S+?),?(?: |$)|(\d{3}[^,]*))/g;

/** `/nudm-sdm/v2/imsi-00101…/am-data?plmn-id=…` is `nudm-sdm am-data`. */
function shortened(path: string): string {
  const [, service = '', ...rest] = path.replace(/\?.*/, '').split('/');
  const resource = rest.findLast((part) => /[a-z]{3}/i.test(part) && !/^(imsi|suci|[\da-f]{8})-/.test(part));
  return [service, resource].filter(Boolean).join(' ');
}

/**
 * The functions' calls to each other over HTTP/2. Addresses are no guide to who calls, so the caller is taken from
 * its User-Agent (TS 29.500 5.2.2.2) and the callee from the name of the service (TS 29.501 4.4.1).
 */
export const serviceCalls: LadderProtocol = {
  filter: 'http2.type == 1',
  fields: ['tcp.stream', 'http2.headers.user_agent'],
  decodeAs: PORTS.map((port) => `tcp.port==${port},http2`),
  reader() {
    const open = new Map<string, Rung & { readonly isChatter: boolean }>();
    return (packet) =>
      [...packet.info.matchAll(HEADERS)].flatMap(([, stream, method, path = '', status]): Rung | [] => {
        const key = `${packet.field('tcp.stream')}/${stream ?? ''}`;
        if (status === undefined) {
          const to = /^\/n([a-z]+)-/.exec(path)?.[1]?.toUpperCase();
          const from = /^[A-Z]+(?=[-,]|$)/.exec(packet.field('http2.headers.user_agent'))?.[0];
          if (from === undefined || to === undefined || from === to) return [];
          const call = { from, to, name: `${method ?? ''} ${shortened(path)}`, refusal: false };
          // Registrations and heartbeats at the NRF go on whether anything happens or not.
          const isChatter = path.startsWith('/nnrf-nfm/');
          open.set(key, { ...call, isChatter });
          return isChatter ? [] : call;
        }
        const call = open.get(key);
        open.delete(key);
        const refusal = parseInt(status) >= 400;
        return !call || call.isChatter ? [] : { from: call.to, to: call.from, name: status.trim(), refusal };
      });
  },
};
