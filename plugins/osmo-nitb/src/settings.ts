import { defineConfig, z } from '@cellrig/core';
import { netSchema } from '@cellrig/osmocom/schemas';

export const nitbSection = defineConfig({
  name: 'nitb',
  schema: z.object({
    net: netSchema
      .extend({
        auth_policy: z
          .enum(['closed', 'accept-all', 'regexp', 'token'])
          .default('closed')
          .describe('Which phones may register: closed admits only the subscribers that the test adds'),
      })
      .prefault({})
      .describe('The network'),
  }),
});
