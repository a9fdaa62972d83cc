import type { TestEnv } from '@cellrig/runner';
import { measureThroughput } from './lib/throughput.ts';

/** iperf3 carries data up the link. */
export default (tenv: TestEnv): Promise<void> => measureThroughput(tenv, 'ul');
