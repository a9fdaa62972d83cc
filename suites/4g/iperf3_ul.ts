import type { TestEnv } from '@cellrig/runner';
import { measureThroughput } from './lib/throughput.ts';

/** From the UE to the core. */
export default (tenv: TestEnv): Promise<void> => measureThroughput(tenv, 'ul');
