import assert from 'node:assert/strict';
import type { TestEnv } from '@cellrig/runner';

export default async function (tenv: TestEnv): Promise<void> {
  const { addr } = await tenv.ipAddress();
  const { greeting = 'Hello' } = tenv.configSuiteSpecific() as { greeting?: string };

  // Programs are supervised: their output goes into the run directory, and they end with the test.
  const echo = await tenv.run({ name: 'echo', argv: ['echo', greeting, 'from', addr] });

  assert.equal(echo.getStdout(), `${greeting} from ${addr}\n`);
}
