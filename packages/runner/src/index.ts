export type { ReportFragment, Test, TestEnv } from './test-env.js';
