import {
  CellrigError,
  codeOf,
  epc,
  modem,
  runNode as runNodeClass,
  Sms,
  type DataMapping,
  type Epc,
  type Factories,
  type LiteralMapping,
  type Modem,
  type Process,
  type Program,
  type RunNode,
  type WaitOptions,
} from '@cellrig/core';
import { installHint, knownFactories, type Registry } from '@cellrig/core/internal';
import { withDeadline } from '../context/deadline.js';
import type { TestContext } from '../context/test-context.js';
import { WaitTimeout, type Truthy } from '../context/waits.js';
import type { Test, TestEnv } from '../test-env.js';
import { checkProgram, checkSeconds, checkWaitOptions } from './arguments.js';

/** A test that ran into its timeout may be spinning, and then never gets to its clean-ups. */
const DEFER_SECONDS_AFTER_TIMEOUT = 5;

export interface TenvParts {
  readonly context: TestContext;
  readonly test: Test;
  readonly suiteParameters: DataMapping;
  readonly testParameters: DataMapping;
  readonly ask: (message: string) => Promise<string>;
}

/** The test's environment, with a factory for each installed resource class and each that a plugin adds. */
export function createTenv(registry: Registry, parts: TenvParts): TestEnv {
  const { context } = parts;
  const missing = knownFactories().map((name) => [
    name,
    () =>
      Promise.reject(
        new CellrigError('no-driver', `no installed plugin has tenv.${name}().${installHint('tenv', name)}`),
      ),
  ]);
  const classes = registry.resourceClasses.map(({ name }) => [
    name.replace(/[-_](.)/g, (_, letter: string) => letter.toUpperCase()),
    (specifics?: LiteralMapping) => context.equipment.take(name, specifics),
  ]);
  const added = [...registry.factories].map(([name, load]) => {
    const factory = async (...args: unknown[]): Promise<unknown> => (await load()).default(context, ...args);
    // For runtimes that map keyword arguments onto the parameters of the function behind.
    return [name, Object.assign(factory, { load })];
  });
  return Object.assign(new Tenv(parts), Object.fromEntries([...missing, ...classes, ...added]) as Factories);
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

  modems(count: number, specifics?: LiteralMapping): Promise<Modem[]> {
    return Promise.all(Array.from({ length: count }, () => this.#context.take(modem, specifics)));
  }

  async epc(runNode?: RunNode): Promise<Epc> {
    const { conf } = runNode ?? (await this.#context.take(runNodeClass));
    return this.#context.create(epc, { run_node: conf });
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

  msisdn(): Promise<string> {
    return this.#context.next('msisdn');
  }

  lac(): Promise<string> {
    return this.#context.next('lac');
  }

  rac(): Promise<string> {
    return this.#context.next('rac');
  }

  cellid(): Promise<string> {
    return this.#context.next('cellid');
  }

  bvci(): Promise<string> {
    return this.#context.next('bvci');
  }

  sms(srcMsisdn?: string, dstMsisdn?: string, ...tokens: string[]): Sms {
    return Sms.unique(this.#context, srcMsisdn, dstMsisdn, ...tokens);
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
