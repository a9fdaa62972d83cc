import { availableParallelism } from 'node:os';

/** Tests import their own package from source, and every other package as built. */
export default {
  testMatch: ['<rootDir>/{packages,plugins,tools}/**/*.test.ts'],
  testPathIgnorePatterns: ['/node_modules/', '/dist/', '/fixtures/'],
  modulePathIgnorePatterns: ['<rootDir>/.nx/', '<rootDir>/.cache/', '/fixtures/.*package.json'],
  extensionsToTreatAsEsm: ['.ts'],
  moduleNameMapper: { '^(\\.{1,2}/.*)\\.js$': ['$1.js', '$1.ts'] },
  transform: { '\\.ts$': ['@swc/jest', { jsc: { parser: { syntax: 'typescript' }, target: 'es2023' } }] },
  // Most of a test's time is spent waiting for real programs, so even two cores take two workers.
  maxWorkers: Math.min(availableParallelism(), 8),
  // A guard against hangs, not a speed target: many tests start real programs.
  testTimeout: 120_000,
};
