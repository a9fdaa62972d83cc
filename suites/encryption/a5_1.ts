import type { TestEnv } from '@cellrig/runner';
import { registerWithCipher } from './lib/cipher.ts';

export default (tenv: TestEnv): Promise<void> => registerWithCipher(tenv, 'a5_1');
