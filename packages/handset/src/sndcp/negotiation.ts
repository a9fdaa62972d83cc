import { octets, Reader, tlv, type Octets } from '../codec/octets.js';

// TS 44.065 8
const VERSION = 0;
const DATA_COMPRESSION = 1;
const HEADER_COMPRESSION = 2;
const PROPOSED = 0x80;

/** 6.8.2: answers the network's XID block, and turns down each compression entity by applying it to no NSAPI. */
export function declineCompression(proposal: Octets): Octets {
  const reader = new Reader(proposal);
  const answers: Octets[] = [];
  while (reader.remaining > 0) {
    const [type, value] = [reader.octet(), reader.lv()];
    if (type === VERSION) answers.push(tlv(type, octets(0)));
    if (type === DATA_COMPRESSION || type === HEADER_COMPRESSION)
      answers.push(tlv(type, octets(...entitiesOf(new Reader(value)).map((entity) => tlv(entity, octets(0, 0))))));
  }
  return octets(...answers);
}

/** 6.5.1.1 and 6.6.1.1 */
function entitiesOf(reader: Reader): number[] {
  const entities: number[] = [];
  while (reader.remaining > 0) {
    const first = reader.octet();
    // A new entity names its algorithm.
    if (first & PROPOSED) reader.octet();
    reader.lv();
    entities.push(first & 0x1f);
  }
  return entities;
}
