import { CellrigError, modem, type Context, type LiteralMapping } from '@cellrig/core';
import type { Ue5g } from './ue.js';

const isUe5g = (device: object): device is Ue5g => 'sessionEstablish' in device;

export default async function (context: Context, specifics?: LiteralMapping): Promise<Ue5g> {
  const device = await context.take(modem, { features: ['5g_sa'], ...specifics });
  if (isUe5g(device)) return device;
  throw new CellrigError('unsupported', `${device.label()} has a driver without 5G sessions, so it is no 5g_sa modem`);
}
