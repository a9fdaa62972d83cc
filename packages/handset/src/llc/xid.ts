import { octets, Reader, type Octets } from '../codec/octets.js';

/** TS 44.064 table 6 */
export const Xid = { VERSION: 0, IOV_UI: 1, IOV_I: 2, N201_U: 5, LAYER_3: 11, RESET: 12 } as const;

export interface XidParameter {
  readonly type: number;
  readonly value: Octets;
}

const LONG = 0x80;

/** 6.4.1.6 */
export function decodeXid(info: Octets): XidParameter[] {
  const reader = new Reader(info);
  const parameters: XidParameter[] = [];
  while (reader.remaining > 0) {
    const first = reader.octet();
    const length = first & LONG ? ((first & 3) << 6) | (reader.octet() >> 2) : first & 3;
    parameters.push({ type: (first >> 2) & 0x1f, value: reader.take(length) });
  }
  return parameters;
}

export function encodeXid(parameters: readonly XidParameter[]): Octets {
  return octets(
    ...parameters.map(({ type, value }) =>
      value.length > 3
        ? octets(LONG | (type << 2) | (value.length >> 6), value.length << 2, value)
        : octets((type << 2) | value.length, value),
    ),
  );
}
