// What the runner and the command line need beyond the plugin API. Not for plugins: it may change in any release.
export { assign } from './plan/matching.js';
