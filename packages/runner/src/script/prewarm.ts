export { cachePath, useCompileCache } from './compile-cache.js';
export { prewarm } from './spare.js';
