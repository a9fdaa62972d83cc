import { codeOf, type DataMapping, type Factories, type Process, type Program, type WaitOptions } from '@cellrig/core';
import { withDeadline } from '../context/deadline.js';
import type { TestContext } from '../context/test-context.js';
import { WaitTimeout, type Truthy } from '../context/waits.js';
import type { Test, TestEnv } from '../test-env.js';
import { checkProgram, checkSeconds, checkWaitOptions } from './arguments.js';
import { pluginMethods } from './plugin-methods.js';

/** A test that ran into its timeout may be spinning, and then never gets to its clean-ups. */
const DEFER_SECONDS_AFTER_TIMEOUT = 5;

export interface TenvParts {
  readonly context: TestContext;
  readonly test: Test;
  readonly suiteParameters: DataMapping;
  readonly testParameters: DataMapping;
  readonly ask: (message: string) => Promise<string>;
}

/** The test's environment, with the methods that the installed plugins add. */
export async function createTenv(parts: TenvParts): Promise<TestEnv> {
  return Object.assign(new Tenv(parts), await pluginMethods(parts.context));
}

class Tenv implements Omit<TestEnv, keyof Factories> {
  readonly #parts: TenvParts;
  readonly #context: TestContext;

  constructor(parts: TenvParts) {
    this.#parts = parts;
    this.#context = parts.context;
  }

  test(): Test {
    return this.#parts.test;
  }

  configSuiteSpecific(): DataMapping {
    return this.#parts.suiteParameters;
  }

  configTestSpecific(): DataMapping {
    return this.#parts.testParameters;
  }

  async allResources<T>(factory: () => Promise<T>): Promise<T[]> {
    const made: T[] = [];
    try {
      for (;;) made.push(await factory());
    } catch (error) {
      if (codeOf(error) !== 'no-resource') throw error;
      return made;
    }
  }

  async launch(program: Program): Promise<Process> {
    return this.#context.launch(checkProgram(program));
  }

  async run(program: Program): Promise<Process> {
    return this.#context.run(checkProgram(program));
  }

  defer(cleanup: () => unknown): void {
    this.#context.defer(() => {
      const stuck = ['timeout', 'interrupted'].includes(codeOf(this.#context.lifetime.failures[0]) ?? '');
      return withDeadline(Promise.resolve(cleanup()), stuck ? DEFER_SECONDS_AFTER_TIMEOUT : Infinity, () => undefined);
    });
  }

  async wait<T>(what: string, condition: () => T | Promise<T>, options?: WaitOptions): Promise<Truthy<T>> {
    return this.#context.wait(what, condition, checkWaitOptions(options));
  }

  async waitNoRaise(what: string, condition: () => unknown, options?: WaitOptions): Promise<boolean> {
    try {
      await this.wait(what, condition, options);
      return true;
    } catch (error) {
      if (error instanceof WaitTimeout && error.what === what) return false;
      throw error;
    }
  }

  async sleep(seconds: number): Promise<void> {
    checkSeconds('sleep', seconds);
    return this.#context.until(`${seconds} s to pass`, this.#context.sleep(seconds), { timeout: Infinity });
  }

  prompt(message = ''): Promise<string> {
    return this.#context.until('an answer at the prompt', this.#parts.ask(message), { timeout: Infinity });
  }

  log(...parts: unknown[]): void {
    this.#context.log.log(...parts);
  }

  dbg(...parts: unknown[]): void {
    this.#context.log.dbg(...parts);
  }

  err(...parts: unknown[]): void {
    this.#context.log.err(...parts);
  }
}
