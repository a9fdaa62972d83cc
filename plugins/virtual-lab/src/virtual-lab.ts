import type { DemoLab } from '@cellrig/core';
import { writeLab } from './lab-files.js';
import { privateNetwork } from './network/private-network.js';

export default { network: privateNetwork, mainConf: writeLab } satisfies DemoLab;
