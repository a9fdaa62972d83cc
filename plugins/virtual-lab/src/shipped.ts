import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** A file that the build copies into dist/. Both src/ and dist/ lie one level below the package. */
export const shipped = (name: string): string => fileURLToPath(new URL(`../dist/${name}`, import.meta.url));

/** The directory of the stock suites or scenarios. */
export const stock = (what: 'suites' | 'scenarios'): string =>
  join(dirname(createRequire(import.meta.url).resolve('@cellrig/stock/package.json')), 'dist', what);
