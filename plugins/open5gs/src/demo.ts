import type { DemoEquipment } from '@cellrig/core';

/** The demo's own two run nodes serve the first two cores. */
const OWN_NODES = 2;

const equipment: DemoEquipment = ({ jobs, archives }) => {
  if (!archives.includes('open5gs')) return undefined;
  // Each in a network namespace of its own: any core may get one, and a namespace has room for one EPC.
  const nodes = Array.from({ length: Math.max(0, jobs - OWN_NODES) }, (_, index) => ({
    label: `core-${index + 1}`,
    run_type: 'virtual',
    run_addr: `198.19.${index + 1}.2`,
  }));
  return { resources: { run_node: nodes } };
};

export default equipment;
