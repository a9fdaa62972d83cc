import type { DemoEquipment } from '@cellrig/core';

const equipment: DemoEquipment = ({ jobs, archives }) => {
  if (!archives.includes('ueransim')) return undefined;
  const gnb = Array.from({ length: 2 * jobs }, (_, index) => ({
    label: `gnb-${index + 1}`,
    type: 'ueransim',
    run_node: { run_type: 'local', run_addr: `198.18.21.${index + 1}` },
  }));
  return { resources: { gnb } };
};

export default equipment;
