import { modem, type Context, type LiteralMapping } from '@cellrig/core';
import { asUe5g, type Ue5g } from './ue.js';

export default async function (context: Context, specifics?: LiteralMapping): Promise<Ue5g> {
  return asUe5g(await context.take(modem, { features: ['5g_sa'], ...specifics }));
}
