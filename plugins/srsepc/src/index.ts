import { defineDriver, definePlugin, epc, types, z } from '@cellrig/core';
import { plmnKeys, programKeys } from '@cellrig/srsran/schema';

const schema = z.object({
  ...plmnKeys,
  ...programKeys,
  qci: types.uint.default(9).describe("The QoS class of every subscriber's default bearer, from 5 to 9"),
  tac: types.uint.max(0xffff).default(7).describe('The tracking area that the MME serves'),
  tun_addr: types.ipv4.default('172.16.0.1').describe("The core's end of the tunnel; UEs get addresses of its /24"),
  db_host: types.str.optional().describe('Refused: srsEPC keeps its subscribers in a file'),
});

export type SrsEpcConf = z.output<typeof epc.schema> & z.output<typeof schema>;

const srsepc = defineDriver(epc, {
  type: 'srsepc',
  schema,
  check: ({ qci, db_host }) => [
    // TS 23.401 4.7.2: a default bearer has no guaranteed bit rate, which rules out classes 1 to 4.
    ...(qci >= 5 && qci <= 9 ? [] : [`qci is from 5 to 9 for a default bearer, not ${qci}`]),
    ...(db_host === undefined ? [] : ['srsEPC cannot use db_host: it keeps its subscribers in a file']),
  ],
  load: () => import('./srsepc.js'),
});

export default definePlugin({ drivers: [srsepc] });
