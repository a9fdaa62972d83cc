import type { TestEnv } from '@cellrig/runner';
import { INVALID_PASSWORD, INVALID_SYSTEM_ID, loneMsc } from './lib/smsc.ts';

/** Under the policy closed, a bind needs an account, and its password if it has one. */
export default async function (tenv: TestEnv): Promise<void> {
  const msc = await loneMsc(tenv);
  const [guarded, open, stranger] = [await tenv.esme(), await tenv.esme(), await tenv.esme()];
  guarded.setPassword('sesame');
  open.setPassword('');
  msc.smsc.esmeAdd(guarded);
  msc.smsc.esmeAdd(open);
  stranger.setSmsc(msc.smsc);
  await msc.start();

  await stranger.runMethodExpectFailure(INVALID_SYSTEM_ID, () => stranger.connect());

  guarded.setPassword('barley');
  await guarded.runMethodExpectFailure(INVALID_PASSWORD, () => guarded.connect());
  guarded.setPassword('sesame');
  await guarded.connect();

  open.setPassword('anything');
  await open.connect();
}
