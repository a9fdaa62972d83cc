import type { DemoLab } from '@cellrig/core';
import { fastClock } from './clock/fast-clock.js';
import { writeLab } from './lab-files.js';
import { privateNetwork } from './network/private-network.js';
import { archivesFor } from './stock-suites.js';

export default { network: privateNetwork, mainConf: writeLab, archivesFor, clock: fastClock } satisfies DemoLab;
