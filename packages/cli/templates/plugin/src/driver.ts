import { bts, defineDriver, types, z, type BtsConf } from '@cellrig/core';

/** The keys beyond those that every base station has. */
const schema = z.object({
  station_command: z.array(types.str).min(1).describe("The station's program, with any arguments of its own"),
  station_gain: types.uint.max(60, 'expected at most 60 dB').default(20).describe('The transmit gain, in dB'),
});

export type StationConf = BtsConf & z.output<typeof schema>;

export const driver = defineDriver(bts, {
  type: '__TYPE__',
  schema,
  load: () => import('./station.js'),
});
