import type { TestEnv } from '@cellrig/runner';
import { measureThroughput } from './lib/throughput.ts';

/** Both ways at once. */
export default (tenv: TestEnv): Promise<void> => measureThroughput(tenv, 'bi');
