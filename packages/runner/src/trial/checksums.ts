import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { readFile, stat } from 'node:fs/promises';
import { isAbsolute, join, normalize } from 'node:path';
import { CellrigError, codeOf, messageOf } from '@cellrig/core';

export const CHECKSUMS = 'checksums.md5';
export const ARCHIVE = /\.(tgz|tar\.gz)$/;

export const isArchiveOf = (name: string, file: string): boolean =>
  name !== '' && file.startsWith(`${name}.`) && ARCHIVE.test(file);

/** md5sum's format. It starts a line with a backslash when it has escaped the name, and marks binary mode with `*`. */
const LINE = /^(?<escaped>\\?)(?<md5>[0-9a-f]{32}) [ *](?<name>.+)$/i;

interface Listed {
  readonly path: string;
  readonly md5: string;
  /** `file:line` */
  readonly where: string;
}

export async function md5Of(file: string): Promise<string> {
  const hash = createHash('md5');
  for await (const chunk of createReadStream(file, { highWaterMark: 1 << 20 })) hash.update(chunk as Buffer);
  return hash.digest('hex');
}

function parseLine(line: string, where: string): Listed {
  const { escaped, md5, name } = LINE.exec(line)?.groups ?? {};
  if (!md5 || !name)
    throw new CellrigError('invalid', `${where}: expected a line as md5sum writes it: 32 hex digits, 2 spaces, a file`);
  const path = normalize(escaped ? name.replace(/\\(.)/g, (_, char: string) => (char === 'n' ? '\n' : char)) : name);
  if (isAbsolute(path) || path.split('/').includes('..'))
    throw new CellrigError('invalid', `${where}: "${name}" is outside the trial. List files relative to it`);
  return { path, md5: md5.toLowerCase(), where };
}

export async function readList(dir: string): Promise<Listed[]> {
  const file = join(dir, CHECKSUMS);
  const text = await readFile(file, 'utf8').catch((error: unknown) => {
    if (codeOf(error) !== 'ENOENT') throw new CellrigError('invalid', `cannot read ${file}: ${messageOf(error)}`);
    throw new CellrigError(
      'not-found',
      `${dir} is not a trial: it has no ${CHECKSUMS}. Make one with "cellrig trial pack" or "cellrig trial from-debian"`,
    );
  });
  return text
    .split('\n')
    .flatMap((line, index) => (line.trim() ? [parseLine(line.trim(), `${file}:${index + 1}`)] : []));
}

async function verify(dir: string, { path, md5, where }: Listed): Promise<void> {
  const file = join(dir, path);
  // Reading a FIFO or a device would never end.
  if (!(await stat(file).catch(() => undefined))?.isFile())
    throw new CellrigError('not-found', `${where}: the trial has no file "${path}"`);
  const actual = await md5Of(file).catch((error: unknown) => {
    throw new CellrigError('invalid', `${where}: cannot read "${path}": ${messageOf(error)}`);
  });
  if (actual !== md5)
    throw new CellrigError(
      'invalid',
      `${where}: checksum mismatch: "${path}" has ${actual}, not ${md5}. It is damaged or was replaced: copy the trial again`,
    );
}

/** Checks every file that a trial lists. Resolves to their digests, by path within the trial. */
export async function verifyChecksums(dir: string): Promise<Map<string, string>> {
  const listed = await readList(dir);
  for (const entry of listed) await verify(dir, entry);
  return new Map(listed.map(({ path, md5 }) => [path, md5]));
}

export function checksumLine({ path, md5 }: Omit<Listed, 'where'>): string {
  const escaped = path.replaceAll('\\', '\\\\').replaceAll('\n', '\\n');
  return `${escaped === path ? '' : '\\'}${md5}  ${escaped}\n`;
}
