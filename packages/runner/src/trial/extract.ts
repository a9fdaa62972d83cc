import { createHash } from 'node:crypto';
import { createReadStream, lstatSync, mkdirSync, symlinkSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import { UnpackSync, type ReadEntry } from 'tar';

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

/**
 * Unpacks an archive into an empty directory, and resolves to the MD5 of what it read.
 *
 * Symbolic links are made last, so nothing can be written through one. That lets them point anywhere, as those in a
 * cross-compiled sysroot do.
 */
export async function extract(archive: string, dir: string): Promise<string> {
  const links = new Map<string, string>();
  const faults: Error[] = [];
  const unpack = new UnpackSync({
    cwd: dir,
    strict: true,
    preserveOwner: false,
    filter(_path, member) {
      const entry = member as ReadEntry;
      const fault = faultOf(entry);
      if (fault) faults.push(new Error(fault));
      if (entry.type === 'SymbolicLink') links.set(join(entry.path, '.'), entry.linkpath ?? '');
      // No set-user-ID files: the runner is often root.
      if (entry.mode !== undefined) entry.mode &= 0o777;
      return faults.length === 0 && entry.type !== 'SymbolicLink';
    },
  });
  unpack.on('error', (error: Error) => faults.push(error));

  // A synchronous unpacker has no write under way when it fails; feeding it in pieces keeps the process responsive.
  const hash = createHash('md5');
  for await (const chunk of createReadStream(archive)) {
    hash.update(chunk as Buffer);
    unpack.write(chunk as Buffer);
    if (faults[0]) throw faults[0];
  }
  unpack.end();
  if (faults[0]) throw faults[0];
  makeLinks(dir, links);
  return hash.digest('hex');
}
