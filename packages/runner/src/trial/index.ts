import type * as debian from './debian/from-debian.js';
import type * as installed from './installed/from-path.js';
import type * as pack from './pack.js';

export { cachedDebianPackage, cachedDebianTrial } from './debian/cache.js';
export { gitHashes } from './git-hashes.js';
export { installablesOf, whyNotInstalled } from './installed/programs.js';
export { openTrial } from './trial.js';

// Making a trial takes tar and execa, which a run should not wait for.
export const packTrial: typeof pack.packTrial = async (...args) => (await import('./pack.js')).packTrial(...args);
export const debianTrial: typeof debian.debianTrial = async (...args) =>
  (await import('./debian/from-debian.js')).debianTrial(...args);
export const installedTrial: typeof installed.installedTrial = async (...args) =>
  (await import('./installed/from-path.js')).installedTrial(...args);
