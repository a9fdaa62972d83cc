import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { codeOf } from '@cellrig/core';

/** Our own files live in this subdirectory of state_dir. */
const OWN = 'cellrig';
/** All but the sticky bit, which would keep users from replacing each other's files. */
const DIRECTORY_BITS = 0o2777;

export interface FileText {
  readonly path: string;
  readonly text: string;
}

export function readIfThere(path: string): string | undefined {
  try {
    return fs.readFileSync(path, 'utf8');
  } catch (error) {
    if (codeOf(error) === 'ENOENT') return undefined;
    throw error;
  }
}

/** A state_dir. Whatever is made in it is open to the same users as the directory, whoever makes it under any umask. */
export class SharedDir {
  readonly path: string;
  readonly ownPath: string;

  constructor(path: string) {
    this.path = path;
    this.ownPath = join(path, OWN);
  }

  create(): void {
    const own = fs.statSync(this.ownPath, { throwIfNoEntry: false });
    if (own) {
      // A lab may be opened to more users after its first run.
      const { gid, mode } = fs.statSync(this.path);
      const differs = own.gid !== gid || ((own.mode ^ mode) & DIRECTORY_BITS) !== 0;
      if (differs && [0, own.uid].includes(process.getuid?.() ?? -1)) this.share(this.ownPath, DIRECTORY_BITS);
      return;
    }
    fs.mkdirSync(this.path, { recursive: true });
    // Made under another name, so that no other user meets it before it is open to them.
    const draft = fs.mkdtempSync(`${this.ownPath}.`);
    this.share(draft, DIRECTORY_BITS);
    try {
      if (!fs.existsSync(this.ownPath)) fs.renameSync(draft, this.ownPath);
    } catch (error) {
      if (!fs.existsSync(this.ownPath)) throw error;
    } finally {
      fs.rmSync(draft, { recursive: true, force: true });
    }
  }

  /** Gives a file the directory's owner and group as far as we may, and those of its permissions that are in `mask`. */
  share(path: string, mask = 0o666): void {
    const { uid, gid, mode } = fs.statSync(this.path);
    try {
      fs.lchownSync(path, process.getuid?.() === 0 ? uid : -1, gid);
    } catch {
      // We are not in the directory's group, so we got in as one of the others, and so does everybody else.
    }
    fs.chmodSync(path, mode & mask);
  }

  /**
   * Replaces files in the order given, each atomically. All are written out before the first is replaced, so that a
   * full disk changes none. With `flush` they also outlast a power cut. The caller holds the lock.
   */
  replace(files: readonly FileText[], { flush }: { flush: boolean }): void {
    const drafts = files.map((file, index) => ({ ...file, draft: join(this.ownPath, `draft.${index}`) }));
    try {
      for (const { draft, text } of drafts) {
        discard(draft);
        fs.writeFileSync(draft, text, { flag: 'wx', mode: 0o600, flush });
        this.share(draft);
      }
      for (const { draft, path, text } of drafts) {
        try {
          fs.renameSync(draft, path);
          // This changes nothing, but raises the inotify event that osmo-gsm-tester waits for. A rename does not.
          if (dirname(path) !== this.ownPath) fs.truncateSync(path, Buffer.byteLength(text));
        } catch (error) {
          // In a sticky directory only a file's owner may rename over it.
          if (codeOf(error) !== 'EPERM') throw error;
          overwrite({ path, text });
        }
      }
    } finally {
      for (const { draft } of drafts) discard(draft);
    }
  }

  /** For a text of a few bytes, where one write is atomic as well, much faster, and needs no free space. */
  replaceShort(file: FileText): void {
    try {
      overwrite(file);
    } catch (error) {
      if (codeOf(error) !== 'ENOENT' && codeOf(error) !== 'EACCES') throw error;
      this.replace([file], { flush: true });
    }
  }
}

function discard(path: string): void {
  if (fs.lstatSync(path, { throwIfNoEntry: false })) fs.unlinkSync(path);
}

/** All our formats ignore line feeds at the end. Padding with them keeps the file valid after each step. */
function overwrite({ path, text }: FileText): void {
  const fd = fs.openSync(path, 'r+');
  try {
    const { size } = fs.fstatSync(fd);
    const length = Buffer.byteLength(text);
    const padded = Buffer.alloc(Math.max(size, length), '\n');
    for (let end = size; end < length;) end += fs.writeSync(fd, padded, end, length - end, end);
    padded.write(text);
    fs.writeFileSync(fd, padded);
    if (length < size) fs.ftruncateSync(fd, length);
  } catch (error) {
    fs.closeSync(fd);
    throw error;
  }
  // Other processes see the new text already, so nobody needs to wait for the disk.
  fs.fdatasync(fd, () => fs.closeSync(fd));
}
