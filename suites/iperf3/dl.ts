import type { TestEnv } from '@cellrig/runner';
import { measureBetweenNodes } from './lib/between-nodes.ts';

/** From the server's node to the client's. */
export default (tenv: TestEnv): Promise<void> => measureBetweenNodes(tenv, 'dl');
