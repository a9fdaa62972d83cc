import { closeSync, fstatSync, openSync, readSync } from 'node:fs';

export interface Piece {
  readonly bytes: Buffer;
  /** Where in the file the bytes begin. */
  readonly start: number;
  readonly fileSize: number;
}

/** At most `limit` bytes from one end of a file, however large it is. Nothing if it cannot be read. */
export function readEnd(path: string, end: 'head' | 'tail', limit: number): Piece {
  let fd: number | undefined;
  try {
    fd = openSync(path, 'r');
    const fileSize = fstatSync(fd).size;
    const bytes = Buffer.alloc(Math.min(limit, fileSize));
    const start = end === 'head' ? 0 : fileSize - bytes.length;
    return { bytes: bytes.subarray(0, readSync(fd, bytes, 0, bytes.length, start)), start, fileSize };
  } catch {
    return { bytes: Buffer.alloc(0), start: 0, fileSize: 0 };
  } finally {
    if (fd !== undefined) closeSync(fd);
  }
}
