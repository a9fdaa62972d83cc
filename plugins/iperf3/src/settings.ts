import { defineConfig, types, z } from '@cellrig/core';

export const protocol = z.enum(['tcp', 'udp']).meta({ valueType: 'iperf3_protocol' });
export type Protocol = z.output<typeof protocol>;

export const clientSettings = defineConfig({
  name: 'iperf3cli',
  schema: z.object({
    time: types.duration.describe('How long a measurement runs'),
    protocol: protocol.optional().describe('The transport protocol; tcp if left out, unless a test prefers udp'),
    packet_length: types.uint.optional().describe('The bytes in each UDP datagram'),
    min_mbps: z
      .number('expected a rate in Mbit/s')
      .min(0)
      .optional()
      .describe('The rate in Mbit/s that every measurement must reach, in each of its directions'),
  }),
  defaults: { time: '10' },
});
