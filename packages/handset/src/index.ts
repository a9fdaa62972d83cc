export type { Plmn } from './codec/identity.js';
export { HandsetError, type HandsetErrorCode } from './errors.js';
export { decodeTpdu, encodeTpdu, type Deliver, type StatusReport, type Submit, type Tpdu } from './sms/tpdu.js';
export type { HeaderElement, UserData } from './sms/user-data.js';
