import type { DemoEquipment } from '@cellrig/core';

/** The demo's own two run nodes serve the first two cores. The last number of each address picks its UEs' network. */
const OWN_NODES = 2;

const equipment: DemoEquipment = ({ jobs, archives }) => {
  if (!archives.includes('open5gs')) return undefined;
  const nodes = Array.from({ length: Math.max(0, jobs - OWN_NODES) }, (_, index) => ({
    label: `core-${index + 1}`,
    run_type: 'local',
    run_addr: `198.18.20.${index + OWN_NODES + 1}`,
  }));
  return { resources: { run_node: nodes } };
};

export default equipment;
