import type { core5g } from '@cellrig/5g';
import { types, z } from '@cellrig/core';

/** The keys that the 5G core and the EPC share. */
export const sharedKeys = {
  db_host: types.str
    .optional()
    .describe('A MongoDB server, as HOST or HOST:PORT; each test starts a mongod of its own if left out'),
  db_uri: types.password.optional().describe('In place of db_host: a mongodb:// URI, for a server that needs a login'),
  log_level: z.enum(['info', 'debug', 'trace']).default('info').describe("The level of the programs' logs"),
};

export type SharedConf = z.output<z.ZodObject<typeof sharedKeys>>;

export const prefixLength = types.uint.min(8).max(30);

export const core5gSchema = z.object({
  ...sharedKeys,
  tun_addr: types.ipv4
    .optional()
    .describe("The core's end of the tunnel; in 10.45.0.0/16, by the last number of run_addr, if left out"),
  tun_prefix_length: prefixLength
    .default(22)
    .describe("The size of the network around tun_addr that UEs' addresses are from"),
});

export type Core5gConf = z.output<typeof core5g.schema> & z.output<typeof core5gSchema>;

export function databaseFaults({ db_host: host, db_uri: uri }: SharedConf): string[] {
  if (host !== undefined && uri !== undefined) return ['db_host and db_uri both name the MongoDB server: keep one'];
  if (host !== undefined && !/^[\w.-]+(:\d{1,5})?$/.test(host))
    return ['db_host is HOST or HOST:PORT. A URI belongs in db_uri'];
  return uri === undefined || /^mongodb(\+srv)?:\/\/[^/?]/.test(uri) ? [] : ['db_uri has to begin with mongodb://HOST'];
}
