import { isUtf8 } from 'node:buffer';
import { readFileSync, statSync } from 'node:fs';
import { CellrigError, codeOf, isCellrigError, messageOf } from '../base/errors.js';
import { LIMITS } from './limits.js';

/** The text of a lab's file with plain line feeds, whichever editor or system wrote it. */
export function readText(file: string): string {
  const text = decode(readBytes(file))
    .replace(/^\uFEFF/, '')
    .replace(/\r\n?/g, '\n');
  // eslint-disable-next-line no-control-regex -- finding control characters is the point
  const control = /[\0-\x08\v\f\x0e-\x1f\x7f]/.exec(text);
  if (control) {
    const lines = text.slice(0, control.index).split('\n');
    const origin = { file, line: lines.length, column: (lines.at(-1)?.length ?? 0) + 1 };
    const code = control[0].charCodeAt(0).toString(16).padStart(2, '0');
    throw new CellrigError('invalid', `control character 0x${code}; is this a text file?`, { origin });
  }
  return text;
}

export function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

function readBytes(file: string): Buffer {
  const origin = { file };
  try {
    const stats = statSync(file);
    if (!stats.isFile()) throw new CellrigError('invalid', 'not a regular file', { origin });
    if (stats.size > LIMITS.fileBytes) {
      throw new CellrigError('invalid', `larger than the limit of ${LIMITS.fileBytes >> 20} MiB`, { origin });
    }
    return readFileSync(file);
  } catch (error) {
    if (isCellrigError(error)) throw error;
    if (codeOf(error) === 'ENOENT') throw new CellrigError('not-found', 'no such file', { origin });
    throw new CellrigError('invalid', `cannot be read: ${messageOf(error)}`, { origin, cause: error });
  }
}

function decode(bytes: Buffer): string {
  const [first, second] = bytes;
  // YAML 1.1, 5.2: without a byte order mark, the zero byte of the first ASCII character tells the order.
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return new TextDecoder('utf-16le').decode(bytes);
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return new TextDecoder('utf-16be').decode(bytes);
  if (isUtf8(bytes)) return bytes.toString();
  // Piece by piece, so that a Latin-1 comment does not garble the UTF-8 values around it.
  return bytes.toString('latin1').replace(/[\x80-\xff]+/g, (run) => {
    const piece = Buffer.from(run, 'latin1');
    return isUtf8(piece) ? piece.toString() : run;
  });
}
