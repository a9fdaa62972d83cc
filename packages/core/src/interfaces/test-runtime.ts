import type { Context } from './context.js';

export interface TestJob {
  /** The test's absolute path. */
  readonly file: string;
  /** The object that the test knows as `tenv`. */
  readonly tenv: object;
  readonly context: Context;
  /** The user asked to step through the test in a debugger. */
  readonly debug: boolean;
}

/** Runs the tests of one language. */
export interface TestRuntime {
  /**
   * Resolves when the test passed, and rejects with its failure. When `context.signal` aborts it is not waited for:
   * a clean-up given to `context.defer` must end the test's code, even code that spins.
   */
  run(job: TestJob): Promise<void>;
}
