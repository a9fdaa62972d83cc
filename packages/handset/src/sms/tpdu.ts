import { fromSeptets, packSeptets, toSeptets, unpackSeptets } from '../codec/alphabet.js';
import { decodeNumber, encodeNumber, isNumber } from '../codec/number.js';
import { octets, Reader, type Octets } from '../codec/octets.js';
import { HandsetError, Malformed } from '../errors.js';
import { encodeUserData, readUserData, type UserData } from './user-data.js';

/** TS 23.040 9.2.2.2 */
export interface Submit {
  readonly type: 'submit';
  readonly reference: number;
  readonly to: string;
  readonly protocolId: number;
  readonly statusReport: boolean;
  /** In the relative format of 9.2.3.12.1. The other formats are read past. */
  readonly validity?: number;
  readonly userData: UserData;
}

/** TS 23.040 9.2.2.1 */
export interface Deliver {
  readonly type: 'deliver';
  /** A number, or a name of up to 11 characters. */
  readonly from: string;
  readonly protocolId: number;
  readonly sentAt: Date;
  readonly userData: UserData;
}

/** TS 23.040 9.2.2.3 */
export interface StatusReport {
  readonly type: 'status-report';
  readonly reference: number;
  readonly to: string;
  readonly sentAt: Date;
  readonly dischargedAt: Date;
  readonly status: number;
}

export type Tpdu = Submit | Deliver | StatusReport;

const Type = { DELIVER: 0, SUBMIT: 1, STATUS_REPORT: 2 } as const;
const NO_MORE_MESSAGES = 0x04;
const VALIDITY_FORMAT = 0x18;
const RELATIVE_VALIDITY = 0x10;
const STATUS_REPORT_REQUEST = 0x20;
const HEADER_INDICATOR = 0x40;
const ALPHANUMERIC = 0xd0;

export function encodeTpdu(tpdu: Tpdu): Octets {
  if (tpdu.type === 'status-report') {
    const times = octets(encodeTime(tpdu.sentAt), encodeTime(tpdu.dischargedAt));
    return octets(Type.STATUS_REPORT | NO_MORE_MESSAGES, tpdu.reference, encodeAddress(tpdu.to), times, tpdu.status);
  }
  const header = tpdu.userData.header.length > 0 ? HEADER_INDICATOR : 0;
  const coding = octets(tpdu.protocolId, tpdu.userData.codingScheme);
  const userData = encodeUserData(tpdu.userData);
  if (tpdu.type === 'deliver') {
    const first = Type.DELIVER | NO_MORE_MESSAGES | header;
    return octets(first, encodeAddress(tpdu.from), coding, encodeTime(tpdu.sentAt), userData);
  }
  const flags = (tpdu.statusReport ? STATUS_REPORT_REQUEST : 0) | (tpdu.validity === undefined ? 0 : RELATIVE_VALIDITY);
  const first = Type.SUBMIT | header | flags;
  return octets(first, tpdu.reference, encodeAddress(tpdu.to), coding, tpdu.validity ?? [], userData);
}

/** The direction is needed because the two share their type codes (TS 23.040 9.2.3.1). */
export function decodeTpdu(data: Octets, direction: 'uplink' | 'downlink'): Tpdu {
  const reader = new Reader(data);
  const first = reader.octet();
  const type = first & 3;
  if (direction === 'uplink' && type === Type.SUBMIT) return readSubmit(reader, first);
  if (direction === 'downlink' && type === Type.DELIVER) return readDeliver(reader, first);
  if (direction === 'downlink' && type === Type.STATUS_REPORT) return readStatusReport(reader);
  throw new Malformed(`TPDU type ${type} is not supported on the ${direction}`);
}

function readSubmit(reader: Reader, first: number): Submit {
  const reference = reader.octet();
  const to = readAddress(reader);
  const [protocolId, codingScheme] = [reader.octet(), reader.octet()];
  const format = first & VALIDITY_FORMAT;
  const validity = format === RELATIVE_VALIDITY ? reader.octet() : undefined;
  if (format !== 0 && format !== RELATIVE_VALIDITY) reader.take(7);
  const userData = readUserData(reader, codingScheme, Boolean(first & HEADER_INDICATOR));
  const statusReport = Boolean(first & STATUS_REPORT_REQUEST);
  return { type: 'submit', reference, to, protocolId, statusReport, validity, userData };
}

function readDeliver(reader: Reader, first: number): Deliver {
  const from = readAddress(reader);
  const [protocolId, codingScheme] = [reader.octet(), reader.octet()];
  const sentAt = readTime(reader);
  const userData = readUserData(reader, codingScheme, Boolean(first & HEADER_INDICATOR));
  return { type: 'deliver', from, protocolId, sentAt, userData };
}

function readStatusReport(reader: Reader): StatusReport {
  const reference = reader.octet();
  const to = readAddress(reader);
  const [sentAt, dischargedAt] = [readTime(reader), readTime(reader)];
  return { type: 'status-report', reference, to, sentAt, dischargedAt, status: reader.octet() };
}

/** TS 23.040 9.1.2.5: the length counts nibbles. */
function encodeAddress(address: string): Octets {
  if (isNumber(address)) return octets(address.replace('+', '').length, encodeNumber(address));
  const septets = toSeptets(address);
  if (!septets || septets.length > 11)
    throw new HandsetError('invalid', `${JSON.stringify(address)} is no number, nor a name of up to 11 characters`);
  return octets(Math.ceil((septets.length * 7) / 4), ALPHANUMERIC, packSeptets(septets));
}

function readAddress(reader: Reader): string {
  const nibbles = reader.octet();
  const type = reader.octet() | 0x80;
  const value = reader.take(Math.ceil(nibbles / 2));
  if ((type & 0xf0) !== ALPHANUMERIC) return decodeNumber(octets(type, value));
  return fromSeptets(unpackSeptets(value, Math.floor((nibbles * 4) / 7)));
}

/** TS 23.040 9.2.3.11, in UTC. */
function encodeTime(time: Date): Octets {
  const date = [time.getUTCFullYear() % 100, time.getUTCMonth() + 1, time.getUTCDate()];
  const fields = [...date, time.getUTCHours(), time.getUTCMinutes(), time.getUTCSeconds(), 0];
  return Uint8Array.from(fields, (value) => ((value % 10) << 4) | Math.floor(value / 10));
}

function readTime(reader: Reader): Date {
  const decimal = (octet: number): number => (octet & 0xf) * 10 + (octet >> 4);
  const field = (): number => decimal(reader.octet());
  const local = Date.UTC(2000 + field(), field() - 1, field(), field(), field(), field());
  const zone = reader.octet();
  const quarterHours = decimal(zone & ~0x08) * (zone & 0x08 ? -1 : 1);
  return new Date(local - quarterHours * 15 * 60_000);
}
