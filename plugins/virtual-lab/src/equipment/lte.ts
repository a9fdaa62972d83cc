import { LAB_NET } from '../network/private-network.js';
import { times, type Equipment } from './equipment.js';
import { sim } from './gsm.js';

const nodeAt = (host: number): { run_type: string; run_addr: string } => ({
  run_type: 'local',
  run_addr: `${LAB_NET}.10.${host}`,
});

/** Each is a network namespace of its own, since a namespace has room for one srsEPC. */
export const runNodes: Equipment = {
  plugins: [],
  resources: () => ({
    run_node: [
      { label: 'near', ...nodeAt(1) },
      { label: 'far', run_type: 'virtual', run_addr: '198.19.0.2' },
    ],
  }),
};

export const throughput: Equipment = {
  plugins: ['@cellrig/iperf3'],
  resources: () => ({}),
  defaults: { iperf3cli: { time: 5 } },
};

const ENB = { type: 'srsenb', rf_dev_type: 'zmq' };

/** Two of each, whatever the number of jobs: srsRAN fills two cores. */
export const lte: Equipment = {
  plugins: ['@cellrig/srsepc', '@cellrig/srsenb', '@cellrig/srsue'],
  archives: ['srslte'],
  resources: () => ({
    enb: [
      { label: 'enb-1', ...ENB, run_node: nodeAt(2) },
      { label: 'enb-2', ...ENB, run_node: nodeAt(4), id: 0x19c, cell_list: [{ pci: 2, root_seq_idx: 144 }] },
    ],
    modem: times(2, (index) => ({
      label: `ue-${index + 1}`,
      type: 'srsue',
      rf_dev_type: 'zmq',
      ...sim(2001 + index, 'milenage'),
      features: ['4g'],
      run_node: nodeAt(3 + 2 * index),
    })),
  }),
  defaults: {
    epc: { mcc: '001', mnc: '01' },
    enb: { mcc: '001', mnc: '01' },
  },
  // TCP both ways would need 20 s to fill a narrow cell. UDP without a limit would drown a GPRS phone for minutes.
  preferences: { resourceClass: 'enb', defaults: { iperf3cli: { time: 5, protocol: 'udp' } } },
};
