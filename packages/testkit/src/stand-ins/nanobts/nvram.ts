import { withLength } from './abis-link.js';

/** What a unit keeps without power. */
export interface Nvram {
  /** `SITE/BTS/TRX` */
  readonly unitId: string;
  /** The address of its BSC. */
  readonly omlAddr: string;
}

const ATTRIBUTE = { flags: 0x86, primaryOml: 0x88, unitId: 0x91, primaryOmlList: 0x95 };

export function encodeNvram({ unitId, omlAddr }: Nvram): Buffer {
  return Buffer.concat([
    withLength(ATTRIBUTE.primaryOmlList, Buffer.of(ATTRIBUTE.primaryOml, ...omlAddr.split('.').map(Number), 0, 0)),
    withLength(ATTRIBUTE.unitId, Buffer.from(`${unitId}\0`)),
    withLength(ATTRIBUTE.flags, Buffer.alloc(4)),
  ]);
}

export function decodeNvram(attributes: Buffer): Partial<Nvram> {
  if (attributes.length < 3) return {};
  const end = 3 + attributes.readUInt16BE(1);
  const value = attributes.subarray(3, end);
  return {
    ...(attributes[0] === ATTRIBUTE.unitId && { unitId: value.subarray(0, -1).toString() }),
    ...(attributes[0] === ATTRIBUTE.primaryOmlList && { omlAddr: value.subarray(1, 5).join('.') }),
    ...decodeNvram(attributes.subarray(end)),
  };
}
