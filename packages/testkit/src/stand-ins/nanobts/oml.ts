// The part of TS 52.021 and of ip.access's additions that takes a station into service.
import { withLength, type AbisLink, type ManagedObject, type OmlMessage } from './abis-link.js';

export const ALL = 0xff;

/** TS 52.021 9.2, and from 0xf0 the manufacturer's. */
export const CLASS = { site: 0, bts: 1, carrier: 2, channel: 3, baseband: 4, nse: 0xf0, cell: 0xf1, nsvc: 0xf2 };

/** TS 52.021 9.1. The type after each is its ACK or response, and the one after that its NACK. */
export const TYPE = {
  stateChanged: 0x61,
  opstart: 0x74,
  getAttributes: 0x81,
  restart: 0x87,
  connectRsl: 0xe0,
  setNvram: 0xef,
};

/** TS 52.021 9.4 */
const ATTRIBUTE = { availability: 0x07, operationalState: 0x24 };
const DISABLED = 1;
const ENABLED = 2;
const OFF_LINE = 3;

export function acknowledge(link: AbisLink, request: OmlMessage, attributes = request.attributes): void {
  link.sendOml({ ...request, type: request.type + 1, attributes });
}

export function reportState(link: AbisLink, object: ManagedObject, isEnabled: boolean): void {
  const attributes = Buffer.concat([
    Buffer.of(ATTRIBUTE.operationalState, isEnabled ? ENABLED : DISABLED),
    withLength(ATTRIBUTE.availability, isEnabled ? Buffer.of() : Buffer.of(OFF_LINE)),
  ]);
  link.sendOml({ type: TYPE.stateChanged, object, attributes });
}

export const STATION_OBJECTS: readonly ManagedObject[] = [
  [CLASS.site, ALL, ALL, ALL],
  [CLASS.bts, 0, ALL, ALL],
  [CLASS.nse, 0, ALL, ALL],
  [CLASS.cell, 0, 0, ALL],
  [CLASS.nsvc, 0, 0, ALL],
];

export const objectsOfTrx = (trx: number): ManagedObject[] => [
  [CLASS.baseband, 0, trx, ALL],
  [CLASS.carrier, 0, trx, ALL],
  ...Array.from({ length: 8 }, (_, timeslot): ManagedObject => [CLASS.channel, 0, trx, timeslot]),
];

/** Agrees to whatever a BSC asks, and enables each object that is started. */
export function comply(link: AbisLink, request: OmlMessage): void {
  acknowledge(link, request, request.type === TYPE.getAttributes ? Buffer.of() : request.attributes);
  if (request.type === TYPE.opstart) reportState(link, request.object, true);
}
