import { readEnd } from './file-ends.js';

const MAGIC = 0xa1b2c3d4;
const FILE_HEADER = 24;
const RECORD_HEADER = 16;
const LINK_TYPE_AT = 20;
/** Signalling comes first in a capture; what follows is mostly speech or bulk data. */
const BYTES_PER_FILE = 4 << 20;
/** Two captures stamp one packet no further apart than this, in real seconds. */
const SAME_PACKET = 0.001;

interface Packet {
  readonly time: number;
  readonly record: Buffer;
}

/** One capture out of several, in order of time, with a packet that both of its ends recorded only once. */
export function mergeCaptures(files: readonly string[], speed = 1): { capture: Buffer; whole: boolean } | undefined {
  const pieces = files
    .map((file) => readEnd(file, 'head', BYTES_PER_FILE))
    .filter(({ bytes }) => bytes.length > FILE_HEADER && bytes.readUInt32LE(0) === MAGIC);
  const header = pieces[0]?.bytes.subarray(0, FILE_HEADER);
  if (!header) return undefined;
  const alike = pieces.filter(({ bytes }) => bytes.readUInt32LE(LINK_TYPE_AT) === header.readUInt32LE(LINK_TYPE_AT));
  const packets = alike.flatMap(({ bytes }) => [...packetsOf(bytes)]).sort((a, b) => a.time - b.time);

  const repeats = (packet: Packet, index: number): boolean =>
    packets
      .slice(Math.max(0, index - files.length), index)
      .some(
        ({ time, record }) =>
          packet.time - time < SAME_PACKET * speed &&
          record.subarray(RECORD_HEADER).equals(packet.record.subarray(RECORD_HEADER)),
      );
  const records = packets.filter((packet, index) => !repeats(packet, index)).map(({ record }) => record);
  const whole = alike.length === pieces.length && alike.every(({ bytes, fileSize }) => bytes.length === fileSize);
  return { capture: Buffer.concat([header, ...records]), whole };
}

function* packetsOf(bytes: Buffer): Generator<Packet> {
  for (let at = FILE_HEADER; at + RECORD_HEADER <= bytes.length;) {
    const end = at + RECORD_HEADER + bytes.readUInt32LE(at + 8);
    if (end > bytes.length) return;
    yield { time: bytes.readUInt32LE(at) + bytes.readUInt32LE(at + 4) / 1e6, record: bytes.subarray(at, end) };
    at = end;
  }
}
