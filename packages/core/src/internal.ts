// What the runner and the command line need beyond the plugin API. Not for plugins: it may change in any release.
export { BUILT_IN } from './assembly.js';
export { isCellrigError } from './base/errors.js';
export { Faults, gathering } from './base/faults.js';
export { setPace, timeAt, type Pace } from './base/lab-clock.js';
export { isFile } from './files/text.js';
export { checkLab } from './plan/check.js';
export { chooseCombinations, type Combination } from './lab/combinations.js';
export { CurrentLab } from './lab/current-lab.js';
export { wantShape } from './lab/demands.js';
export { readLab, type Lab } from './lab/lab.js';
export { chosenReporters } from './lab/reporters.js';
export { loadLab, loadLabRegistry, loadRegistry, registryOf } from './load.js';
export { findMainConf, mainConfSchema, readMainConf, type MainConf } from './lab/main-conf.js';
export { labelOf, poolOf, type Entry } from './lab/pool.js';
export { openStore } from './lab/store.js';
export { SCRIPT_EXTENSIONS, suiteDefaultsSchema, testKey, type Suite } from './lab/suites.js';
export { allocate } from './plan/allocate.js';
export { bidOf, renewed, type Bid } from './plan/bid.js';
export { claimOf, fitTogether } from './plan/claim.js';
export { assign } from './matching/matching.js';
export { allocatedEntries, checkSettings, planCombination, type Plan } from './plan/plan.js';
export { resolveSection, resolveSettings, sectionTree } from './plan/settings.js';
export { occupancyOf, wholeClass } from './plan/survey.js';
export { boundToRealTime, followsClock } from './plan/real-time.js';
export { viewOf } from './plan/view.js';
export type { Fragment } from './interfaces/definitions.js';
export { listedPlugin, nodeModulesAbove } from './plugin/discovery.js';
export type { InstalledKind } from './plugin/kind.js';
export { factoriesSection } from './plugin/built-in.js';
export type { KnownPackages, LoadedPlugin } from './plugin/catalog.js';
export { chooseFactory } from './plugin/factory-choice.js';
export { importPlugin } from './plugin/import.js';
export { manifestOf } from './plugin/manifest.js';
export { namesOfSort } from './plugin/provisions.js';
export type { Registry, TenvMethod } from './plugin/registry.js';
export { parseDuration } from './schema/duration.js';
export { secretsIn } from './schema/secrets.js';
export { mappingShape, shapeOf, typeNameOf, type MappingShape, type Shape } from './schema/shape.js';
export { markSecrets } from './schema/validate.js';
export type { Occupancy } from './state/occupancy.js';
export { newId } from './state/party.js';
export { queueOf } from './state/queue.js';
export { describeHoldings, describeOwner, formatTime, needsOf, printable } from './state/reservation.js';
export { accessTo, steered, type Course } from './state/steer.js';
export { describeTrouble, isOffline } from './state/trouble.js';
export { didYouMean } from './base/suggest.js';
export { matches } from './tree/match.js';
export { displayPath, formatLine } from './base/origin.js';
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
