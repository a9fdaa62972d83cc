export { gitHashes } from './git-hashes.js';
export { openTrial } from './trial.js';
