import { definePlugin, type LiteralMapping, type RunNode } from '@cellrig/core';
import { core5g, type Core5g } from './core5g.js';
import { gnb, type Gnb } from './gnb.js';
import type { Standalone, Ue5g } from './ue.js';

export { core5g, type ConfigEdit, type Core5g, type CoreSettings, type NetworkFunction } from './core5g.js';
export { noteRejection, takeRejection } from './rejections.js';
export { gnb, type Gnb, type RadioLink } from './gnb.js';
export {
  checkedSubscription,
  milenageKeys,
  type DataNetwork,
  type Qos,
  type Rates,
  type SubscribedSlice,
  type Subscription,
} from './subscription.js';
export {
  checkedOptions,
  checkedRequest,
  type PduSession,
  type RegistrationOptions,
  type SessionRequest,
  type Standalone,
  type Ue5g,
} from './ue.js';
export { checked, coverageSchema, fullPlmn, types5g, type Coverage, type Slice } from './values.js';

declare module '@cellrig/core' {
  interface Networks {
    gnb: Gnb;
  }

  interface Capabilities {
    standalone: Standalone;
  }

  interface Factories {
    gnb(specifics?: LiteralMapping): Promise<Gnb>;
    /** The core network that `config.core5g.type` names, on the given run node or the next reserved one. */
    core5g(runNode?: RunNode): Promise<Core5g>;
    /** The next reserved modem with the feature `5g_sa`. */
    ue5g(specifics?: LiteralMapping): Promise<Ue5g>;
  }
}

export default definePlugin({
  resourceClasses: [gnb],
  kinds: [core5g],
  choices: { modem_feature: ['5g_sa'] },
  ladder: () => import('./ladder/index.js'),
  conformance: {
    core5g: () => import('./conformance/core5g.js'),
    gnb: () => import('./conformance/gnb.js'),
    ue5g: () => import('./conformance/ue5g.js'),
  },
  factories: {
    core5g: () => import('./core5g-factory.js'),
    ue5g: () => import('./ue-factory.js'),
  },
});
