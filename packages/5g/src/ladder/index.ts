import type { Ladder } from '@cellrig/core';
import { ngap } from './ngap.js';
import { pfcp } from './pfcp.js';
import { serviceCalls } from './service-calls.js';

export default {
  parties: {
    ...{ gNB: 25, AMF: 56, SMF: 60, 'SGW-C/SMF': 60, UPF: 62, 'SGW-U/UPF': 62 },
    ...{ AUSF: 70, UDM: 72, UDR: 74, PCF: 76, BSF: 77, NSSF: 78, NRF: 79 },
  },
  protocols: [ngap, pfcp, serviceCalls],
} satisfies Ladder;
