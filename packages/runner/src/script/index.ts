import type { TestRuntime } from '@cellrig/core';
import { runGuest } from '../bridge/run-guest.js';
import { takeScriptProcess } from './spare.js';

/** Runs `.ts`, `.js` and `.mjs` tests, each in a process of its own. */
export const scriptRuntime: TestRuntime = {
  run: (job) => runGuest(job, takeScriptProcess()),
};
