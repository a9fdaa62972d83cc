import type { TestEnv } from '@cellrig/runner';
import { measureThroughput } from './lib/throughput.ts';

/** From the core to the UE. */
export default (tenv: TestEnv): Promise<void> => measureThroughput(tenv, 'dl');
