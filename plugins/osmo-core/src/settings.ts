import { defineConfig, types, z } from '@cellrig/core';
import { netSchema } from '@cellrig/osmocom/schemas';

export const bscSection = defineConfig({
  name: 'bsc',
  schema: z.object({
    net: netSchema
      .extend({
        codec_list: z.array(types.codec).min(1).default(['fr1']).describe('The speech codecs, the preferred one first'),
        rsl_ip: types.ipv4.optional().describe('Where stations are told to open their RSL links, if not at the BSC'),
      })
      .prefault({})
      .describe('The radio network'),
  }),
});

export const mscSection = defineConfig({
  name: 'msc',
  schema: z.object({
    net: netSchema
      .extend({
        authentication: z
          .enum(['optional', 'required'])
          .default('optional')
          .describe('Whether phones must authenticate when no cipher asks for it'),
      })
      .prefault({})
      .describe('The core network'),
    emergency_call_msisdn: types.msisdn.optional().describe('The number that emergency calls are put through to'),
  }),
});
