import { defineDriver, defineKind, modem, types, z, type Driver, type ModemConf } from '@cellrig/core';

/** An oFono that runs for one modem and one test, in place of the system's. */
export interface OfonoService {
  /** The D-Bus address on which it takes the name `org.ofono`. */
  readonly busAddress: string;
}

const path = types.str
  .regex(/^\/.*[^/]/, 'expected a path such as /sierra_0 or /sys/devices/…/3-2.4')
  .describe("The modem's object path in oFono, or its device's directory in sysfs");

const service = types.str.describe(
  'Has a plugin start an oFono of its own for this modem in each test; the virtual lab offers `virtual`',
);

/** The ways to start an `OfonoService`. A driver of this kind is given the modem's settings. */
export const ofonoService = defineKind<OfonoService>()({
  name: 'ofono_service',
  schema: modem.schema.extend({ path, service }),
  typeKey: 'service',
});

const schema = z.object({
  path,
  service: service.optional(),
  bus_address: types.str.optional().describe('The D-Bus address of oFono, if it is not on the system bus'),
  step_timeout: types.duration.describe('How long oFono and the modem may take over one step, such as powering on'),
});

export type OfonoConf = ModemConf & z.output<typeof schema>;

export const ofonoDriver: Driver<typeof modem, typeof schema> = defineDriver(modem, {
  type: 'ofono',
  schema,
  defaults: { step_timeout: '30s' },
  check: (conf) =>
    conf.service !== undefined && conf.bus_address !== undefined
      ? ['service and bus_address exclude each other: a service brings its own bus']
      : [],
  followsClock: ({ service }) => service === 'virtual' || service === 'virtual-usb',
  health: () => import('./health.js'),
  load: () => import('./open-modem.js'),
});
