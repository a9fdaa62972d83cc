// What the runner and the command line need beyond the plugin API. Not for plugins: it may change in any release.
export { isCellrigError } from './errors.js';
export { Faults, gathering } from './faults.js';
export { isFile } from './files/text.js';
export { checkLab } from './lab/check.js';
export { chooseCombinations, type Combination } from './lab/combinations.js';
export { wantShape } from './lab/demands.js';
export { loadLab, readLab, type Lab } from './lab/lab.js';
export { findMainConf, mainConfSchema, readMainConf, type MainConf } from './lab/main-conf.js';
export { labelOf, poolOf, type Entry } from './lab/pool.js';
export { openStore } from './lab/store.js';
export { SCRIPT_EXTENSIONS, suiteDefaultsSchema, testKey, type Suite } from './lab/suites.js';
export { allocate } from './plan/allocate.js';
export { claimOf, fitTogether } from './plan/claim.js';
export { assign } from './plan/matching.js';
export { allocatedEntries, checkSettings, planCombination, type Plan } from './plan/plan.js';
export { resolveSection, resolveSettings } from './plan/settings.js';
export type { Fragment } from './plugin/definitions.js';
export { nodeModulesAbove } from './plugin/discovery.js';
export type { InstalledKind } from './plugin/kind.js';
export { installHint, knownFactories, packageFor } from './plugin/known-packages.js';
export { loadRegistry } from './plugin/load.js';
export { Registry, type LoadedPlugin } from './plugin/registry.js';
export { parseDuration } from './schema/duration.js';
export { mappingShape, shapeOf, typeNameOf, type MappingShape, type Shape } from './schema/shape.js';
export { markSecrets } from './schema/validate.js';
export * from './state/index.js';
export { didYouMean } from './suggest.js';
export { matches } from './tree/match.js';
export { displayPath, formatLine } from './tree/origin.js';
export {
  formatPath,
  formatTree,
  fromLiteral,
  mapping,
  mappingAt,
  MASK,
  scalars,
  shown,
  textAt,
  toData,
  type Mapping,
  type Tree,
} from './tree/tree.js';
