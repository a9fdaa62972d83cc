// GNU tar's manual, "Storing Sparse Files". The tar package knows none of the four forms: it drops a member in the
// oldest, and takes the packed bytes of the others for the content.
import { Header, Pax } from 'tar';
import { BLOCK, padding, type ByteReader } from './byte-reader.js';

type Records = readonly (readonly [key: string, value: string])[];

interface Sparse {
  /** Undefined where the headers already give the true name. */
  readonly path?: string;
  readonly size: number;
  /** The offset and the length of each stretch of data, in turn. */
  readonly map: readonly number[];
  /** How many bytes of data follow. */
  readonly stored: number;
}

const ZEROS = Buffer.alloc(1 << 20);
/** The tar package takes no larger one. */
const LARGEST_PAX_HEADER = 1 << 20;

/** Passes a tar stream on, with each sparse member made a plain one. What is no tar passes too, for the unpacker to say. */
export async function* withHolesFilled(input: ByteReader): AsyncGenerator<Buffer> {
  let records: Records = [];
  for (let block; (block = await input.read(BLOCK)).length > 0;) {
    const header = block.length === BLOCK ? new Header(block) : undefined;
    if (!header?.cksumValid || header.nullBlock) {
      yield block;
      yield* input.pass(Infinity);
      return;
    }
    if (header.type === 'ExtendedHeader') {
      const length = header.size ?? 0;
      const body = await input.read(length + padding(length));
      records = recordsIn(body.subarray(0, length));
      if (isSparse(records)) continue;
      if (length > LARGEST_PAX_HEADER) throw new Error(`the header "${header.path}" is larger than 1 MiB`);
      yield* [block, body];
      continue;
    }
    const size = Number(valueOf(records, 'size') ?? header.size ?? 0);
    if (header.type === 'SparseFile') yield* filled(header, await oldForm(block, size, input), input);
    else if (isSparse(records)) yield* filled(header, await paxForm(records, size, input), input);
    else {
      yield block;
      yield* input.pass(size + padding(size));
    }
    records = [];
  }
}

const isSparse = (records: Records): boolean => records.some(([key]) => key.startsWith('GNU.sparse.'));
const valueOf = (records: Records, wanted: string): string | undefined => records.find(([key]) => key === wanted)?.[1];

/** Each is `LENGTH KEY=VALUE\n`. They are kept in order, since form 0.0 repeats its keys. */
function recordsIn(body: Buffer): Records {
  const records: [string, string][] = [];
  for (let at = 0, length; (length = parseInt(body.toString('ascii', at, at + 20), 10)) > 0; at += length) {
    const [, key = '', value = ''] = /^\d+ ([^=]*)=(.*)\n$/s.exec(body.toString('utf8', at, at + length)) ?? [];
    records.push([key, value]);
  }
  return records;
}

/** The header has room for four stretches, and a flag for each further block of 21. */
async function oldForm(header: Buffer, stored: number, input: ByteReader): Promise<Sparse> {
  const map = numbersIn(header.subarray(386, 482));
  for (let more = header[482]; more;) {
    const block = await input.read(BLOCK);
    map.push(...numbersIn(block.subarray(0, 504)));
    more = block[504];
  }
  return { size: numbersIn(header.subarray(483, 495))[0] ?? NaN, map, stored };
}

/** Fields of 12 bytes, up to the first empty one: octal, or from 8 GiB on binary with the top bit set. */
function numbersIn(fields: Buffer): number[] {
  const numbers: number[] = [];
  for (let at = 0; at + 12 <= fields.length && fields[at] !== 0; at += 12) {
    const isBinary = fields[at] === 0x80;
    numbers.push(
      isBinary ? Number(fields.readBigUInt64BE(at + 4)) : parseInt(fields.toString('ascii', at, at + 12), 8),
    );
  }
  return numbers;
}

async function paxForm(records: Records, stored: number, input: ByteReader): Promise<Sparse> {
  const own = (key: string): string | undefined => valueOf(records, `GNU.sparse.${key}`);
  const member = { path: own('name') ?? valueOf(records, 'path'), size: Number(own('realsize') ?? own('size')) };
  if (own('major') !== '1') {
    const listed = records.filter(([key]) => /^GNU\.sparse\.(offset|numbytes|map)$/.test(key));
    return { ...member, stored, map: listed.flatMap(([, value]) => value.split(',').map(Number)) };
  }
  // Form 1.0 begins its data with lines: the number of stretches, then the map.
  const numbers: number[] = [];
  for (let rest = ''; stored > 0 && numbers.length <= 2 * (numbers[0] ?? 0); stored -= BLOCK) {
    const block = await input.read(BLOCK);
    if (block.length < BLOCK) break;
    const lines = (rest + block.toString('ascii')).split('\n');
    rest = lines.pop() ?? '';
    numbers.push(...lines.map(Number));
  }
  return { ...member, stored, map: numbers.slice(1) };
}

async function* filled(header: Header, { path, size, map, stored }: Sparse, input: ByteReader): AsyncGenerator<Buffer> {
  const stretches = Array.from({ length: Math.ceil(map.length / 2) }, (_, index) => {
    const [offset = NaN, length = NaN] = map.slice(2 * index, 2 * index + 2);
    return { offset, length };
  });
  const isSound =
    [size, ...map].every((number) => Number.isSafeInteger(number) && number >= 0) &&
    stretches.every(({ offset, length }, index) => offset + length <= (stretches[index + 1]?.offset ?? size)) &&
    stretches.reduce((sum, { length }) => sum + length, 0) === stored;
  if (!isSound) throw new Error(`its sparse member "${path ?? header.path}" has a broken map`);

  if (path !== undefined) yield new Pax({ path }).encode();
  const block = Buffer.alloc(BLOCK);
  new Header({ type: 'File', path: header.path, mode: header.mode, mtime: header.mtime, size }).encode(block);
  yield block;
  let written = 0;
  for (const { offset, length } of stretches) {
    yield* zeros(offset - written);
    yield* input.pass(length);
    written = offset + length;
  }
  if (input.hasRunOut) throw new Error(`it ends within its member "${path ?? header.path}"`);
  yield* zeros(size - written + padding(size));
  await input.read(padding(stored));
}

function* zeros(count: number): Generator<Buffer> {
  for (; count > 0; count -= ZEROS.length) yield ZEROS.subarray(0, count);
}
