import type { RegistrationOptions } from '@cellrig/5g';
import type { Plmn, Subscriber } from '@cellrig/core';
import { sliceKeys } from '@cellrig/ueransim';

export interface Sim {
  readonly imsi: string;
  readonly ki: string;
  readonly opc: string;
}

export interface Cell {
  readonly addr: string;
  readonly plmn: Plmn;
}

const NO_SIM = '0'.repeat(32);

/** A UE that hears a cell and never asks it for anything. */
export function listenerConfig({ addr, plmn: [mcc, mnc] }: Cell): Record<string, unknown> {
  return {
    mcc,
    mnc,
    gnbSearchList: [addr],
    key: NO_SIM,
    op: NO_SIM,
    opType: 'OPC',
    amf: '8000',
    integrity: { IA1: true, IA2: true, IA3: true },
    ciphering: { EA1: true, EA2: true, EA3: true },
    integrityMaxRate: { uplink: 'full', downlink: 'full' },
    uacAic: { mps: false, mcs: false },
    uacAcc: { normalClass: 0, class11: false, class12: false, class13: false, class14: false, class15: false },
  };
}

export function ueConfig(
  { imsi, ki, opc }: Sim,
  cell: Cell,
  wanted: Required<RegistrationOptions>,
): Record<string, unknown> {
  // An IMSI does not show how long its MNC is. At home the cell does, and most others have two digits.
  const home: Plmn = imsi.startsWith(cell.plmn.join('')) ? cell.plmn : [imsi.slice(0, 3), imsi.slice(3, 5)];
  const slices = wanted.slices.map(sliceKeys);
  return {
    ...listenerConfig({ ...cell, plmn: home }),
    supi: `imsi-${imsi}`,
    key: ki,
    op: opc,
    imeiSv: `0${imsi}`,
    // The null scheme, so that a capture shows who registers.
    protectionScheme: 0,
    routingIndicator: '0000',
    'configured-nssai': slices,
    'default-nssai': slices,
    sessions: wanted.sessions.map(({ dnn, slice }) => ({ type: 'IPv4', apn: dnn, slice: slice && sliceKeys(slice) })),
    // A tunnel is born among the host's interfaces: its name must be its own, and it must bring no route.
    tunName: `ue${Number(imsi).toString(36).padStart(10, '0')}`,
    tunNetmask: '255.255.255.255',
  };
}

/** What nr-cli calls it. */
export const nodeName = (sim: Subscriber): string => `imsi-${sim.imsi()}`;
