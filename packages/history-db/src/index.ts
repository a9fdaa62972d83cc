// Serves @cellrig/history and @cellrig/serve.
export { analyse, judge, type Analysis } from './analysis/analyse.js';
export { backgroundOf, type Background } from './analysis/background.js';
export type { Finding } from './analysis/findings.js';
export { groupBy } from './analysis/results.js';
export { outlierOf, seriesOf, type Series } from './analysis/shifts.js';
export { History } from './history.js';
export type { Recording, Result, ResultRecord, Run, RunRecord, TestName, Timeline } from './model.js';
export { describe, figure, nameOf } from './words.js';
