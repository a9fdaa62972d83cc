import type { Coverage } from '@cellrig/5g';
import { sliceKeys } from '@cellrig/ueransim';

const NGAP_PORT = 38412;
/** TS 38.413 9.3.1.7: a cell's identity has 36 bits, and begins with the gNB's. */
const ID_BITS = 32;
const CELLS_PER_GNB = 2 ** (36 - ID_BITS);

export interface Cell extends Required<Coverage> {
  readonly id: number;
}

export function gnbConfig(
  { id, plmn: [mcc, mnc], tac, slices }: Cell,
  addr: string,
  amfAddr: string,
): Record<string, unknown> {
  return {
    mcc,
    mnc,
    tac,
    nci: id * CELLS_PER_GNB,
    idLength: ID_BITS,
    slices: slices.map(sliceKeys),
    linkIp: addr,
    ngapIp: addr,
    gtpIp: addr,
    amfConfigs: [{ address: amfAddr, port: NGAP_PORT }],
    // Open5GS picks a UE's stream by itself, which a strict nr-gnb answers with an error.
    ignoreStreamIds: true,
  };
}

/** What nr-cli calls it. The program prints the ID as a signed number. */
export const nodeName = ({ id, plmn: [mcc, mnc] }: Cell): string =>
  `UERANSIM-gnb-${Number(mcc)}-${Number(mnc)}-${id | 0}`;
