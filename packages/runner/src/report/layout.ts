import type { Patch } from './patched-file.js';

/** libxml2 refuses a text of more than 10 MB, even one of blanks. */
const WIDEST_GAP = 4 << 20;

interface Piece {
  offset: number;
  bytes: Buffer;
}

/**
 * A text in pieces, with blanks between them, which JSON and XML both allow. It works like an editor's gap buffer:
 * when pieces grow one after the other, the patches add up to a small multiple of the text, whatever follows them.
 */
export class Layout {
  readonly #pieces: Piece[] = [];
  #size = 0;
  #patches: Patch[] = [];

  /** Adds a piece with `room` to grow in place, and returns its index. */
  append(text: string, room = 0): number {
    const bytes = Buffer.from(text + ' '.repeat(room));
    this.#size += bytes.length;
    return this.#pieces.push({ offset: this.#size - bytes.length, bytes }) - 1;
  }

  /** Changes a piece where it is, if it fits. */
  overwrite(index: number, text: string): void {
    const piece = this.#at(index);
    if (Buffer.byteLength(text) > piece.bytes.length) return this.place(index, text);
    piece.bytes = blanks(piece.bytes.length);
    piece.bytes.write(text);
    this.#patches.push({ ...piece });
  }

  /** Moves a piece up to the one before it, with a new text or its old one. The gap then lies behind it. */
  place(index: number, text?: string): void {
    const piece = this.#at(index);
    const old = { ...piece };
    piece.offset = index === 0 ? 0 : endOf(this.#at(index - 1));
    if (text !== undefined) piece.bytes = Buffer.from(text);
    const lacking = endOf(piece) - (this.#pieces[index + 1]?.offset ?? this.#size);
    if (lacking > 0) {
      this.#makeRoom(index, lacking, piece.bytes.length);
    } else if (text !== undefined || piece.offset !== old.offset) {
      this.#patches.push({ offset: old.offset, bytes: blanks(old.bytes.length) }, { ...piece });
    }
  }

  /** What has changed since the last call. */
  takePatches(): Patch[] {
    return this.#patches.splice(0);
  }

  /** The text that the patches lead to. */
  whole(): Buffer {
    return this.#from(0).bytes;
  }

  /** The text without its blanks. */
  compact(): Buffer {
    return Buffer.concat(
      this.#pieces.map(({ bytes }) => {
        let end = bytes.length;
        while (bytes[end - 1] === 0x20) end--;
        return bytes.subarray(0, end);
      }),
    );
  }

  #makeRoom(index: number, lacking: number, pieceSize: number): void {
    const rest = this.#pieces.slice(index + 1);
    const moved = rest.reduce((sum, { bytes }) => sum + bytes.length, 0);
    // A move must be paid for by new text: by this piece, or else by those that will fill the gap.
    const shift = lacking + (moved > pieceSize ? Math.min(moved, WIDEST_GAP) : 0);
    for (const piece of rest) piece.offset += shift;
    this.#size += shift;
    this.#patches.push(this.#from(index));
  }

  #from(index: number): Patch {
    const offset = index === 0 ? 0 : this.#at(index).offset;
    const bytes = blanks(this.#size - offset);
    for (const piece of this.#pieces.slice(index)) piece.bytes.copy(bytes, piece.offset - offset);
    return { offset, bytes };
  }

  #at(index: number): Piece {
    const piece = this.#pieces[index];
    if (!piece) throw new RangeError(`there is no piece ${index}`);
    return piece;
  }
}

function endOf({ offset, bytes }: Piece): number {
  return offset + bytes.length;
}

function blanks(length: number): Buffer {
  return Buffer.alloc(length, ' ');
}
