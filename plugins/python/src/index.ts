import { definePlugin } from '@cellrig/core';
import { pythonSection } from './settings.js';

export default definePlugin({
  config: [pythonSection],
  runtimes: [{ extensions: ['.py'], load: () => import('./runtime.js') }],
});
