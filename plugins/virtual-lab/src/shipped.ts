import { fileURLToPath } from 'node:url';

/** A file that the build copies into dist/. Both src/ and dist/ lie one level below the package. */
export const shipped = (name: string): string => fileURLToPath(new URL(`../dist/${name}`, import.meta.url));
