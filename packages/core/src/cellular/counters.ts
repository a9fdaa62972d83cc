import type { Counter } from '../state/counters.js';

const ZMQ_PORTS = { lowest: 2000, end: 2200 };

/** They count as osmo-gsm-tester's do, since both tools may draw from one state_dir. */
export const counters = {
  msisdn: { after: (last = '1000') => String(Number(last) + 1).padStart(last.length, '0') },
  // TS 23.003 4.1: LAC 0 says that there is no valid location area.
  lac: { first: 2, lowest: 1, highest: 0xffff },
  rac: { first: 2, lowest: 1, highest: 0xff },
  cellid: { first: 2, lowest: 0, highest: 0xffff },
  // TS 48.018 5.4.1: BVCI 0 is for signalling and 1 for point-to-multipoint.
  bvci: { first: 3, lowest: 2, highest: 0xffff },
  zmq_port: {
    after(last, count) {
      const port = Number(last ?? ZMQ_PORTS.lowest) + count + (count % 2);
      return String(port < ZMQ_PORTS.end ? port : ZMQ_PORTS.lowest);
    },
  },
} satisfies Record<string, Counter>;
