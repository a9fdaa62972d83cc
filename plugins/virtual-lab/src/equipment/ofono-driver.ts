import { defineDriver, defineKind, modem, types, z, type Driver, type ModemConf } from '@cellrig/core';

export interface OfonoService {
  readonly busAddress: string;
}

export type ServiceConf = ModemConf & { readonly path: string };

/** The ofono plugin's kind of the same name: it asks for one of these when a modem's entry has `service`. */
const ofonoService = defineKind<OfonoService>()({
  name: 'ofono_service',
  schema: modem.schema.extend({ service: types.str.describe('What starts an oFono for the modem') }),
  typeKey: 'service',
});

export const virtualOfono: Driver = defineDriver(ofonoService, {
  type: 'virtual',
  defaultsSection: 'virtual_ofono',
  schema: z.object({
    path: types.str
      .regex(/^\/\w+$/, 'expected an object path such as /phone_1')
      .describe('The object path that the software handset gets in oFono'),
  }),
  followsClock: true,
  load: () => import('./ofono-service.js'),
});

export const virtualUsbOfono: Driver = defineDriver(ofonoService, {
  type: 'virtual-usb',
  defaultsSection: 'virtual_usb_ofono',
  schema: z.object({
    path: types.str
      .regex(/^\/sys\/devices\/\w+$/, 'expected a path such as /sys/devices/stick_1')
      .describe('Where oFono finds the software handset in a sysfs of its own'),
  }),
  followsClock: true,
  load: () => import('./ofono-usb-service.js'),
});
