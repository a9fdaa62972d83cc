// For plugins that run tests of another language. Whatever is exported here keeps working in every later release.
export { spawnGuest, type GuestProcess } from './guest-process.js';
export { explainMissing, memberNames, nameOf } from './members.js';
export { runGuest, type GuestOptions } from './run-guest.js';
export { suiteConfig, takeEntry } from './suite-data.js';
