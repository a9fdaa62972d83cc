// What a run needs of the history. It loads no database.
export { KEY_FILE, keyIn } from './run-key.js';
export { historySection, placeOf, type Place } from './settings.js';
export { share } from './sharing.js';
