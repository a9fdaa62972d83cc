import { open } from 'node:fs/promises';
import { endianness } from 'node:os';
import { timeAt, type Pace } from '@cellrig/core/internal';

const MICROSECOND_MAGIC = 0xa1b2c3d4;
const FILE_HEADER = 24;
const RECORD_HEADER = 16;
const CHUNK_BYTES = 1 << 20;

/** The kernel stamps packets in real time. This moves a local pcap file to the lab's clock, in place. */
export async function restamp(path: string, pace: Pace): Promise<void> {
  const file = await open(path, 'r+');
  try {
    const chunk = Buffer.alloc(CHUNK_BYTES);
    const view = new DataView(chunk.buffer);
    const little = endianness() === 'LE';
    await file.read(chunk, 0, FILE_HEADER, 0);
    if (view.getUint32(0, little) !== MICROSECOND_MAGIC) throw new Error(`${path} is no pcap file in microseconds`);
    for (let position = FILE_HEADER; ;) {
      const { bytesRead } = await file.read(chunk, 0, CHUNK_BYTES, position);
      if (bytesRead < RECORD_HEADER) return;
      let at = 0;
      for (; at + RECORD_HEADER <= bytesRead; at += RECORD_HEADER + view.getUint32(at + 8, little)) {
        const real = view.getUint32(at, little) * 1000 + view.getUint32(at + 4, little) / 1000;
        const microseconds = Math.round(timeAt(pace, real) * 1000);
        view.setUint32(at, Math.floor(microseconds / 1e6), little);
        view.setUint32(at + 4, microseconds % 1e6, little);
      }
      await file.write(chunk, 0, Math.min(at, bytesRead), position);
      position += at;
    }
  } finally {
    await file.close();
  }
}
