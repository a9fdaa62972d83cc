import { extname } from 'node:path';
import { CellrigError, type TestRuntime } from '@cellrig/core';
import { SCRIPT_EXTENSIONS, type Registry } from '@cellrig/core/internal';
import { scriptRuntime } from '../script/index.js';

/** What loads the runtime for a test. Throws at once when none is installed. */
export function runtimeFor(file: string, registry: Registry): () => Promise<TestRuntime> {
  const extension = extname(file);
  const installed = registry.runtimes.get(extension);
  if (installed) return async () => (await installed.load()).default;
  if (SCRIPT_EXTENSIONS.includes(extension)) return () => Promise.resolve(scriptRuntime);
  const message = `no installed plugin runs ${extension} tests.${registry.catalog.installHint(`runtime ${extension}`)}`;
  throw new CellrigError('no-driver', message, { origin: { file } });
}
