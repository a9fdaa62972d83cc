// What the command line and the test kit need. Not for plugins or tests: it may change in any release.
export { CLOCK_VARIABLE } from './clock/program-clock.js';
export { openContext, type ContextOptions, type TestContext } from './context/test-context.js';
export { examineHealth, examineLogin, runNodeOf, type Patient } from './health/examine.js';
export { Health } from './health/health.js';
export { formatClock, Log, type LogRecord, type Sink } from './log/log.js';
export { lastFailures } from './report/last-run.js';
export { runPassed, type RunResult } from './report/results.js';
export { run } from './run/run.js';
export { prepareJobs } from './run/selection.js';
export type { Activity, Operator } from './run/session.js';
export * from './trial/index.js';
export { prepareRerun } from './run/rerun.js';
