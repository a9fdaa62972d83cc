import type { TestEnv } from '@cellrig/runner';
import { measureBetweenNodes } from './lib/between-nodes.ts';

/** From the client's node to the server's. */
export default (tenv: TestEnv): Promise<void> => measureBetweenNodes(tenv, 'ul');
