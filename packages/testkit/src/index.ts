export { openContext } from '@cellrig/runner/internal';
export { checkConformance } from './conformance/conformance.js';
export { OSMO_BSC_PEER, type ConformanceKind, type ConformanceRig } from './conformance/rig.js';
export { debianTrial, runCellrig, startCellrig } from './lab/cellrig.js';
export type { Invocation, Outcome, Running } from './lab/cellrig.js';
export type { DriverContext } from './lab/in-process.js';
export type { TestResult } from './lab/junit.js';
export { createLab } from './lab/temporary-lab.js';
export type { Files, Run, TemporaryLab } from './lab/temporary-lab.js';
