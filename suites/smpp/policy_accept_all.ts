import type { TestEnv } from '@cellrig/runner';
import { loneMsc } from './lib/smsc.ts';

/** Under the policy accept-all, a client without an account may bind, even one that gives no name. */
export default async function (tenv: TestEnv): Promise<void> {
  const msc = await loneMsc(tenv);
  const stranger = await tenv.esme();
  stranger.setSmsc(msc.smsc);
  msc.smsc.setSmscPolicy('accept-all');
  await msc.start();

  await stranger.connect();

  stranger.setSystemId('');
  stranger.setPassword('');
  await stranger.connect();
  await stranger.disconnect();
}
