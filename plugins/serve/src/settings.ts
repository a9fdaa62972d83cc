import { defineConfig, types, z } from '@cellrig/core';

export const SHORTEST_TOKEN = 16;

export const serveSection = defineConfig({
  name: 'serve',
  schema: z.object({
    address: types.str.describe('Where the page listens. Any but a loopback address needs a token'),
    port: types.uint.max(65535).describe('0 takes a free one'),
    token: types.password
      .min(SHORTEST_TOKEN, `expected at least ${SHORTEST_TOKEN} characters`)
      .meta({ valueType: 'password', secret: true })
      .optional()
      .describe('What visitors must give, as a password or a bearer token'),
    token_file: types.str.optional().describe('A file that holds the token, instead of `token`'),
  }),
  defaults: { address: '127.0.0.1', port: 8470 },
});
