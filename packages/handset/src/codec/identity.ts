import { Malformed } from '../errors.js';
import { decodeBcd, encodeBcd } from './number.js';
import { octets, Reader, uint, type Octets } from './octets.js';

/** A network. The codes are text, since `01` and `001` differ. */
export interface Plmn {
  readonly mcc: string;
  readonly mnc: string;
}

export interface LocationArea {
  readonly plmn: Plmn;
  readonly lac: number;
}

export type Identity =
  | { readonly type: 'imsi' | 'imei' | 'imeisv'; readonly value: string }
  | { readonly type: 'tmsi'; readonly value: number }
  | { readonly type: 'none'; readonly value?: undefined };

/** In the order of their codes, TS 24.008 10.5.1.4. */
export const IDENTITY_TYPES = ['none', 'imsi', 'imei', 'imeisv', 'tmsi'] as const;

const ODD = 0x08;

export function encodeIdentity(identity: Identity): Octets {
  const code = IDENTITY_TYPES.indexOf(identity.type);
  if (identity.type === 'none') return octets(0xf0);
  if (identity.type === 'tmsi') return octets(0xf0 | code, uint(identity.value, 4));
  const digits = identity.value;
  return octets((Number(digits[0]) << 4) | (digits.length % 2 ? ODD : 0) | code, encodeBcd(digits.slice(1)));
}

export function decodeIdentity(data: Octets): Identity {
  const reader = new Reader(data);
  const first = reader.octet();
  const type = IDENTITY_TYPES[first & 7] ?? 'none';
  if (type === 'none') return { type };
  if (type === 'tmsi') return { type, value: reader.uint(4) };
  return { type, value: `${first >> 4}${decodeBcd(reader.rest())}` };
}

/** TS 24.008 10.5.1.3 */
export function encodeLocationArea({ plmn: { mcc, mnc }, lac }: LocationArea): Octets {
  const third = mnc.length === 3 ? Number(mnc[2]) : 0xf;
  return octets(encodeBcd(mcc.slice(0, 2)), (third << 4) | Number(mcc[2]), encodeBcd(mnc.slice(0, 2)), uint(lac, 2));
}

export function readLocationArea(reader: Reader): LocationArea {
  const [first, shared, last] = [decodeBcd(reader.take(1)), decodeBcd(reader.take(1)), decodeBcd(reader.take(1))];
  const plmn = { mcc: first + shared.charAt(0), mnc: last + shared.charAt(1) };
  if (!/^\d{3}-\d{2,3}$/.test(plmnName(plmn))) throw new Malformed(`${plmnName(plmn)} is no network code`);
  return { plmn, lac: reader.uint(2) };
}

/** `901-70` */
export function plmnName({ mcc, mnc }: Plmn): string {
  return `${mcc}-${mnc}`;
}

export function samePlmn(a: Plmn, b: Plmn): boolean {
  return a.mcc === b.mcc && a.mnc === b.mnc;
}

export function sameArea(a: LocationArea, b: LocationArea): boolean {
  return samePlmn(a.plmn, b.plmn) && a.lac === b.lac;
}
