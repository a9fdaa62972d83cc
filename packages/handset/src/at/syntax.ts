// The command line of ITU-T V.250 5.

/** An omitted subparameter is undefined. */
export type Value = number | string | undefined;

export interface Invocation {
  /** In upper case: `+CREG`, `E`, `&F`. */
  readonly name: string;
  /** `+X`, `+X=1`, `+X?` and `+X=?`. A basic command is always run. */
  readonly form: 'run' | 'set' | 'read' | 'test';
  readonly values: readonly Value[];
}

const VALUE = String.raw`(?:"[^"]*"|\d+)?`;
const EXTENDED = new RegExp(String.raw`^(\+[A-Z][A-Z0-9]*)(=\?|\?|=${VALUE}(?:,${VALUE})*)?(?:;|$)`, 'i');
const DIAL = /^D([^;]*;?)/i;
const BASIC = /^(&?[A-Z])(\d*)/i;

function parseValue(text: string): Value {
  if (text === '') return undefined;
  if (!text.startsWith('"')) return Number(text);
  return text.slice(1, -1).replace(/\\([0-9A-F]{2})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
}

function parseExtended(name: string, suffix = ''): Invocation {
  if (suffix === '') return { name, form: 'run', values: [] };
  if (suffix.endsWith('?')) return { name, form: suffix === '?' ? 'read' : 'test', values: [] };
  const values = [...suffix.matchAll(new RegExp(`[=,](${VALUE})`, 'g'))].map(([, text = '']) => parseValue(text));
  return { name, form: 'set', values };
}

function parseFirst(text: string): [invocation: Invocation, length: number] | undefined {
  const extended = EXTENDED.exec(text);
  if (extended) return [parseExtended((extended[1] ?? '').toUpperCase(), extended[2]), extended[0].length];
  const dial = DIAL.exec(text);
  if (dial) return [{ name: 'D', form: 'run', values: [dial[1]] }, dial[0].length];
  const [whole, name = '', digits] = BASIC.exec(text) ?? [];
  return whole ? [{ name: name.toUpperCase(), form: 'run', values: [Number(digits)] }, whole.length] : undefined;
}

/** The commands that follow `AT`; undefined if the line is not well formed. */
export function parseCommands(body: string): Invocation[] | undefined {
  const invocations: Invocation[] = [];
  // 5.2.1: spaces count only within strings.
  let rest = body.replace(/("[^"]*")| /g, '$1');
  while (rest !== '') {
    const first = parseFirst(rest);
    if (!first) return undefined;
    invocations.push(first[0]);
    rest = rest.slice(first[1]);
  }
  return invocations;
}

/** 5.4.2.2: a string constant. NUL is escaped as well, since terminals keep lines as C strings. */
export function quote(text: string): string {
  const escape = (character: string): string => `\\${character.charCodeAt(0).toString(16).padStart(2, '0')}`;
  return `"${text.replace(/["\\\0]/g, (character) => escape(character).toUpperCase())}"`;
}

/** A line of information: `+CREG: 2,1,"0017"`. */
export function information(name: string, ...values: readonly Value[]): string {
  return `${name}: ${values.map((value) => (typeof value === 'string' ? quote(value) : (value ?? ''))).join(',')}`;
}
