import { createHash, type Hash } from 'node:crypto';
import { lstatSync, mkdirSync, symlinkSync } from 'node:fs';
import { open, type FileHandle } from 'node:fs/promises';
import { dirname, isAbsolute, join } from 'node:path';
import { PassThrough } from 'node:stream';
import { finished } from 'node:stream/promises';
import { createGunzip } from 'node:zlib';
import { UnpackSync, type ReadEntry } from 'tar';
import { ByteReader } from './byte-reader.js';
import { withHolesFilled } from './sparse.js';

const PLAIN = new Set(['File', 'OldFile', 'ContiguousFile', 'Directory', 'GNUDumpDir', 'Link', 'SymbolicLink']);

const escapes = (path: string): boolean => isAbsolute(path) || path.split('/').includes('..');

/** Like `mkdir -p root/path`, but refuses to pass through a symbolic link. */
export function makeRealDirectory(root: string, path: string): void {
  let walked = '';
  for (const part of path.split('/')) {
    walked = join(walked, part);
    if (walked === '.') continue;
    const stats = lstatSync(join(root, walked), { throwIfNoEntry: false });
    if (!stats) mkdirSync(join(root, walked));
    else if (!stats.isDirectory()) throw new Error(`"${walked}" is used as a directory, but is a link or a file`);
  }
}

function faultOf({ path, type, linkpath = '' }: ReadEntry): string | undefined {
  if (type === 'TapeVolumeHeader') return undefined;
  if (escapes(path)) return `its member "${path}" would land outside inst/`;
  if (type === 'Link' && escapes(linkpath))
    return `its member "${path}" is a hard link to "${linkpath}", outside inst/`;
  if (!PLAIN.has(type)) return `its member "${path}" is a ${type}; only files, directories and links are unpacked`;
  return undefined;
}

function makeLinks(dir: string, links: ReadonlyMap<string, string>): void {
  for (const [path, target] of links) {
    makeRealDirectory(dir, dirname(path));
    if (lstatSync(join(dir, path), { throwIfNoEntry: false }))
      throw new Error(`its member "${path}" is a link to "${target}", and other members would be written through it`);
    symlinkSync(target, join(dir, path));
  }
}

/** The archive's tar stream. The tar package would decompress it too, but refuses what shrinks as well as zeros do. */
async function* tarIn(file: FileHandle, hash: Hash): AsyncGenerator<Buffer> {
  const isGzip = (await file.read(Buffer.alloc(2), 0, 2, 0)).buffer.readUInt16BE() === 0x1f8b;
  const bytes = file.createReadStream({ start: 0 }).on('data', (chunk) => hash.update(chunk));
  const tar = isGzip ? createGunzip({ chunkSize: 1 << 18 }) : new PassThrough();
  yield* bytes.on('error', (error) => tar.destroy(error)).pipe(tar);
  // Padding after the compressed data ends the decompression early, and belongs to the checksum.
  await finished(bytes.unpipe(tar).resume());
}

/**
 * Unpacks an archive into an empty directory, and resolves to the MD5 of what it read.
 *
 * Symbolic links are made last, so nothing can be written through one. That lets them point anywhere, as those in a
 * cross-compiled sysroot do.
 */
export async function extract(archive: string, dir: string): Promise<string> {
  const links = new Map<string, string>();
  const faults: Error[] = [];
  const isAllowed = (entry: ReadEntry): boolean => {
    const fault = faultOf(entry);
    if (fault) faults.push(new Error(fault));
    return faults.length === 0;
  };
  const unpack = new UnpackSync({
    cwd: dir,
    strict: true,
    preserveOwner: false,
    filter(_path, member) {
      const entry = member as ReadEntry;
      if (!isAllowed(entry)) return false;
      const [path, linkpath] = [join(entry.path, '.'), entry.linkpath ?? ''];
      // A file that tar was given twice is a hard link to itself the second time.
      if (entry.type === 'Link' && join(linkpath, '.') === path) return false;
      const target = entry.type === 'Link' ? links.get(join(linkpath, '.')) : entry.type === 'SymbolicLink' && linkpath;
      if (typeof target === 'string') links.set(path, target);
      // No set-user-ID files: the runner is often root.
      if (entry.mode !== undefined) entry.mode &= 0o777;
      return typeof target !== 'string';
    },
  });
  unpack.on('error', (error: Error) => faults.push(error));
  // A member of a type that the tar package does not know never comes to the filter.
  unpack.on('ignoredEntry', isAllowed);

  // A synchronous unpacker has no write under way when it fails; feeding it in pieces keeps the process responsive.
  const hash = createHash('md5');
  const file = await open(archive);
  try {
    for await (const chunk of withHolesFilled(new ByteReader(tarIn(file, hash)))) {
      unpack.write(chunk);
      if (faults[0]) throw faults[0];
    }
  } finally {
    await file.close();
  }
  unpack.end();
  if (faults[0]) throw faults[0];
  makeLinks(dir, links);
  return hash.digest('hex');
}
