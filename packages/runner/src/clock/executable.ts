import { closeSync, fstatSync, openSync, readSync } from 'node:fs';

const ELF_MAGIC = 0x7f454c46;
const PT_INTERP = 3;
const SET_ID = 0o6000;
/** Linkers put the program headers first. */
const HEAD_BYTES = 4096;

function headOf(file: string): { head: Buffer; mode: number } | undefined {
  let fd: number | undefined;
  try {
    fd = openSync(file, 'r');
    const head = Buffer.alloc(HEAD_BYTES);
    return { head: head.subarray(0, readSync(fd, head)), mode: fstatSync(fd).mode };
  } catch {
    return undefined;
  } finally {
    if (fd !== undefined) closeSync(fd);
  }
}

/** Why a preloaded library would not reach a program. Undefined if it would, and for all that is no ELF file. */
export function whyNoPreload(file: string): string | undefined {
  const { head, mode = 0 } = headOf(file) ?? {};
  if (!head || head.length < 64 || head.readUInt32BE(0) !== ELF_MAGIC) return undefined;
  const [wide, little] = [head[4] === 2, head[5] === 1];
  if (wide !== /64|s390x/.test(process.arch)) return 'built for another processor';

  const view = new DataView(head.buffer, head.byteOffset, head.length);
  const table = wide ? Number(view.getBigUint64(32, little)) : view.getUint32(28, little);
  const [size, count] = [view.getUint16(wide ? 54 : 42, little), view.getUint16(wide ? 56 : 44, little)];
  if (size < 4 || table + size * count > head.length) return undefined;
  const types = Array.from({ length: count }, (_, index) => view.getUint32(table + index * size, little));
  if (!types.includes(PT_INTERP)) return 'statically linked';
  return mode & SET_ID && process.geteuid?.() !== 0 ? 'set-user-ID or set-group-ID' : undefined;
}
