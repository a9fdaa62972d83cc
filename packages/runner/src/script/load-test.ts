import { basename } from 'node:path';
import { ModuleLoader } from './module-loader.js';
import { withoutFrames } from './transpile.js';

export type TestFunction = (tenv: unknown) => unknown;

/** Imports a test, and what it imports, with no build step. */
export async function loadTest(file: string, forDebugger: boolean): Promise<TestFunction> {
  const { namespace } = await new ModuleLoader(forDebugger).import(file, file);
  const test: unknown = Reflect.get(namespace, 'default');
  if (typeof test === 'function') return test as TestFunction;

  const found = test === undefined ? 'has no default export' : 'has a default export that is no function';
  const advice = `A test is written as "export default async function (tenv) { … }". Shared code belongs in lib/`;
  throw withoutFrames(new TypeError(`${basename(file)} ${found}. ${advice}`));
}
