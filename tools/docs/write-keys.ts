import { writeFileSync } from 'node:fs';
import { KEYS_PAGE, keysPage } from './keys.js';

writeFileSync(KEYS_PAGE, await keysPage());
