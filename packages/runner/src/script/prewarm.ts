export { prewarm } from './spare.js';
