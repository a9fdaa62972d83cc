import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, it } from '@jest/globals';
import { restamp } from './restamp.js';

const dir = mkdtempSync(join(tmpdir(), 'restamp-'));
const file = join(dir, 'a.pcap');
afterAll(() => rmSync(dir, { recursive: true }));

const words = (...values) => Buffer.from(Uint32Array.from(values).buffer);

/** Longer than what is read at once, with a last packet that is cut short. */
function capture(microsecondsOf) {
  const packets = Array.from({ length: 3000 }, (_, index) => {
    const [time, size] = [microsecondsOf(index), 700 + (index % 7)];
    return [words(1_700_000_000 + Math.floor(time / 1e6), time % 1e6, size, size), Buffer.alloc(size, index)];
  });
  return Buffer.concat([words(0xa1b2c3d4, 0, 0, 0, 9216, 1), ...packets.flat()]).subarray(0, -5);
}

it("moves each packet to the lab's clock, and changes nothing else", async () => {
  writeFileSync(
    file,
    capture((index) => index * 500),
  );
  await restamp(file, { speed: 20, epoch: 1_700_000_000_000 });
  expect(readFileSync(file).equals(capture((index) => index * 10_000))).toBe(true);
});

it('leaves another format alone', async () => {
  writeFileSync(file, 'This is long enough for a header, and is none.');
  await expect(restamp(file, { speed: 2, epoch: 0 })).rejects.toThrow('is no pcap file in microseconds');
});
