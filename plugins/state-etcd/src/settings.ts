import { types, z } from '@cellrig/core';

/** Less leaves no room between an election in etcd and the stop of a run that is cut off. */
const SHORTEST_TTL = 5;

export const settings = z.object({
  endpoints: z
    .array(z.string().regex(/^https?:\/\/[^/@\s]+\/?$/, 'expected a URL such as https://etcd-1.example:2379'))
    .min(1, 'expected at least one URL')
    .describe("The client URLs of the cluster's members"),
  prefix: types.str.optional().describe('What all keys of this pool begin with. Default: /cellrig'),
  lease_ttl: types.duration
    .refine((seconds) => seconds >= SHORTEST_TTL, `expected at least ${SHORTEST_TTL}s`)
    .optional()
    .describe('How long a main unit that has gone silent keeps its equipment. Default: 30s'),
  user: types.str.optional().describe('The etcd user to log in as'),
  password: types.password.optional().describe("That user's password"),
  password_file: types.str.optional().describe('A file that holds the password, instead of `password`'),
  ca_file: types.str.optional().describe("The PEM certificate that the members' certificates are checked against"),
  cert_file: types.str.optional().describe('The PEM client certificate'),
  key_file: types.str.optional().describe("The client certificate's PEM key"),
});

export type Settings = z.output<typeof settings>;
