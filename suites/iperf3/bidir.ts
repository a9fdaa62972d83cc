import type { TestEnv } from '@cellrig/runner';
import { measureBetweenNodes } from './lib/between-nodes.ts';

/** Both ways at once. */
export default (tenv: TestEnv): Promise<void> => measureBetweenNodes(tenv, 'bi');
