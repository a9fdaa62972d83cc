import { definePlugin } from '@cellrig/core';
import type { Esme } from './esme.js';

export type { Esme };

declare module '@cellrig/core' {
  interface Factories {
    /** An SMPP client with a phone number of its own. */
    esme(): Promise<Esme>;
  }
}

export default definePlugin({
  factories: { esme: () => import('./esme.js') },
});
