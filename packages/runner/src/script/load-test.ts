import { createRequire } from 'node:module';
import { homedir } from 'node:os';
import { basename, join } from 'node:path';
import type { createJiti as CreateJiti } from 'jiti';

export type TestFunction = (tenv: unknown) => unknown;

// Loaded now, while a spare process has nothing else to do. As CommonJS it loads in half the time.
const { createJiti } = createRequire(import.meta.url)('jiti') as { createJiti: typeof CreateJiti };

/** Imports a test, and what it imports, with no build step. */
export async function loadTest(file: string): Promise<TestFunction> {
  const cache = join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'cellrig', 'transpiled');
  const jiti = createJiti(file, { fsCache: cache, interopDefault: false });
  const exports = await jiti.import<{ default?: unknown }>(file);
  if (typeof exports.default === 'function') return exports.default as TestFunction;

  const found = exports.default === undefined ? 'has no default export' : 'has a default export that is no function';
  const error = new TypeError(
    `${basename(file)} ${found}. A test is written as "export default async function (tenv) { … }"; ` +
      "code that tests share belongs in the suite's lib/",
  );
  error.stack = `${error.name}: ${error.message}\n    at ${file}:1:1`;
  throw error;
}
