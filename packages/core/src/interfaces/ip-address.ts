import { z } from 'zod';
import { defineResourceClass } from './definitions.js';
import { types } from '../schema/value-types.js';

export interface IpAddress {
  readonly addr: string;
}

export const ipAddress = defineResourceClass<IpAddress>()({
  name: 'ip_address',
  followsClock: true,
  schema: z.object({ addr: types.ipv4.describe('An address of the main unit that one program may listen on') }),
  identity: ['addr'],
  create: (_context, conf) => conf,
});
