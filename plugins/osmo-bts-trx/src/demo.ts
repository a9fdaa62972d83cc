import type { DemoPart, DemoRequest } from '@cellrig/core';

/** Clear of the demo's other stations, with which a cell may share a BSC. */
const FIRST_UNIT_ID = 1001;
const FIRST_ARFCN = 772;

/** Stations on the software transceiver: two for each job, since a handover needs both. */
export default function equip({ jobs, archives }: Pick<DemoRequest, 'jobs' | 'archives'>): DemoPart | undefined {
  if (!archives.includes('osmo-bts')) return undefined;
  const stations = Array.from({ length: 2 * jobs }, (_, index) => {
    // Each has an air of its own, so channels may repeat.
    const arfcn = FIRST_ARFCN + 4 * (index % 28);
    return {
      label: `trx-bts-${index + 1}`,
      type: 'osmo-bts-trx',
      addr: `127.0.51.${2 + index}`,
      ipa_unit_id: FIRST_UNIT_ID + index,
      band: 'GSM-1800',
      ciphers: ['a5_0', 'a5_1', 'a5_3'],
      trx_list: [{ arfcn }, { arfcn: arfcn + 2 }],
      osmo_trx: { type: 'virtual', launch_trx: true },
    };
  });
  return { resources: { bts: stations } };
}
