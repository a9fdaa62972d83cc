import { expect, it } from '@jest/globals';
import { checkConformance } from '@cellrig/testkit';
import { IntellinetStandIn } from '@cellrig/testkit/stand-ins';

it('conforms, on stand-ins for the strips, of which the broken one refuses the login', async () => {
  const strips = [await IntellinetStandIn.start({ delay: 100 }), await IntellinetStandIn.start({ login: 'a:b' })];
  const [working, broken] = strips.map((strip) => strip.outlet(1));
  const close = () => strips.forEach((strip) => strip.close());
  expect(await checkConformance({ kind: 'power_supply', working, broken }).finally(close)).toEqual([]);
});
