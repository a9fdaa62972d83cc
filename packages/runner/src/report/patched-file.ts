import { closeSync, fsyncSync, linkSync, openSync, renameSync, rmSync, writeSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';

export interface Patch {
  readonly offset: number;
  readonly bytes: Buffer;
}

/**
 * A file that changes in one step, at the cost of the change alone. A write can be cut short by kill -9, so patches go
 * into a hidden twin, and then the two trade places. The twin is one change behind, and catches up with the next.
 */
export class PatchedFile {
  readonly #twin: string;
  /** What the twin lacks. Undefined while there is none. */
  #behind: readonly Patch[] | undefined;
  /** The visible file has had all changes so far. */
  #current = false;

  constructor(private readonly path: string) {
    this.#twin = join(dirname(path), `.${basename(path)}.next`);
  }

  /** `whole` is asked for only where there is no twin to patch. With `flush`, the change outlasts a power cut. */
  change(patches: readonly Patch[], whole: () => Buffer, flush: boolean): void {
    const [behind, current] = [this.#behind, this.#current];
    [this.#behind, this.#current] = [undefined, false];
    if (behind) this.#fillTwin('r+', withoutOverwritten([...behind, ...patches]), flush);
    else this.#fillTwin('w', [{ offset: 0, bytes: whole() }], flush);

    const kept = current && this.#keepVisible();
    renameSync(this.#twin, this.path);
    if (kept) renameSync(`${this.#twin}.old`, this.#twin);
    // The old file must have lost its name for good before it is written to.
    if (kept && flush) withFile(dirname(this.path), 'r', fsyncSync);
    [this.#behind, this.#current] = [kept ? patches : undefined, true];
  }

  /** Gives the file a new content, and leaves no twin. */
  replace(content: Buffer, flush: boolean): void {
    [this.#behind, this.#current] = [undefined, false];
    this.#fillTwin('w', [{ offset: 0, bytes: content }], flush);
    try {
      renameSync(this.#twin, this.path);
    } finally {
      rmSync(this.#twin, { force: true });
    }
  }

  #fillTwin(flags: string, patches: readonly Patch[], flush: boolean): void {
    try {
      withFile(this.#twin, flags, (fd) => {
        for (const { offset, bytes } of patches)
          for (let at = 0; at < bytes.length;) at += writeSync(fd, bytes, at, bytes.length - at, offset + at);
        if (flush) fsyncSync(fd);
      });
    } catch (error) {
      rmSync(this.#twin, { force: true });
      throw error;
    }
  }

  #keepVisible(): boolean {
    try {
      linkSync(this.path, `${this.#twin}.old`);
      return true;
    } catch {
      // On a file system without hard links, each change writes the whole file.
      return false;
    }
  }
}

/** Leaves out what the patch that reaches furthest covers anyway, which spares writing a moved tail twice. */
function withoutOverwritten(patches: readonly Patch[]): readonly Patch[] {
  const endOf = ({ offset, bytes }: Patch): number => offset + bytes.length;
  const last = patches.reduce((a, b) => (endOf(b) >= endOf(a) ? b : a), { offset: 0, bytes: Buffer.alloc(0) });
  const position = patches.lastIndexOf(last);
  return patches.map((patch, index) =>
    index < position ? { ...patch, bytes: patch.bytes.subarray(0, Math.max(0, last.offset - patch.offset)) } : patch,
  );
}

function withFile(path: string, flags: string, use: (fd: number) => void): void {
  const fd = openSync(path, flags);
  try {
    use(fd);
  } finally {
    closeSync(fd);
  }
}
