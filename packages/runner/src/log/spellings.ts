/** Three layers of escaping, such as a repr in JSON in a shell command, put up to seven backslashes before a quote. */
const ESCAPE = String.raw`\\{1,8}`;

const LETTERS: Readonly<Record<string, string>> = {
  '\0': '0',
  '\x07': 'a',
  '\b': 'b',
  '\t': 't',
  '\n': 'n',
  '\v': 'v',
  '\f': 'f',
  '\r': 'r',
  '\x1b': '[eE]',
};
const ENTITIES: Readonly<Record<string, string>> = { '&': 'amp', '<': 'lt', '>': 'gt', '"': 'quot', "'": 'apos' };

/**
 * Matches a text as it is, and as JSON, inspect(), URLs, Python's repr, XML and shells write it. Encoders differ in which
 * characters they escape, so each character may take any of its forms. None escapes an ASCII letter or digit.
 */
export function spellingsOf(text: string): RegExp {
  const parts = (text.match(/\\+|[^]/gu) ?? []).map((part) => {
    if (/^[a-z0-9]$/i.test(part)) return part;
    // As one unit: a choice for each backslash would take exponential time on a row of them.
    if (part.startsWith('\\'))
      return `(?:${['\\\\', ...encoded('\\')].toReversed().join('|')}){${part.length},${8 * part.length}}`;
    return `(?:${[...encoded(part), ...quoted(part)].join('|')})`;
  });
  return new RegExp(parts.join(''), 'g');
}

/** The forms that give a character by its number or name. */
function encoded(character: string): string[] {
  const point = character.codePointAt(0) ?? 0;
  const bytes = [...Buffer.from(character)];
  const units = character.split('').map((unit) => unit.charCodeAt(0));
  const prefix = character === '\\' ? '\\\\' : ESCAPE;
  const each = (numbers: number[], form: (number: number) => string): string => numbers.map(form).join('');
  const names = [`#0*${point}`, `#[xX]0*${hex(point, 1)}`, ENTITIES[character]].filter(Boolean);
  return [
    each(bytes, (byte) => `%(?:25){0,2}${hex(byte, 2)}`),
    each(bytes, (byte) => `${prefix}(?:x${hex(byte, 2)}|${byte.toString(8).padStart(3, '0')})`),
    each(units, (unit) => `${prefix}u${hex(unit, 4)}`),
    `${prefix}U${hex(point, 8)}`,
    ...(point > 0x7f && point <= 0xff ? [`${prefix}x${hex(point, 2)}`] : []),
    `&(?:amp;){0,2}(?:${names.join('|')});`,
  ];
}

/** The forms that keep the character, or a letter for it. */
function quoted(character: string): string[] {
  const literal = character.replace(/[$()*+.?[\]^{|}]/, '\\$&');
  const letter = LETTERS[character];
  return [
    // A shell leaves its single quotes to write one: '\'' or '"'"'. YAML and SQL double it.
    ...(character === "'" ? [String.raw`(?:\\{0,8}['"]){2,5}`] : []),
    ...(character === ' ' ? ['\\+'] : []),
    ...(letter === undefined ? [] : [ESCAPE + letter]),
    literal,
    ESCAPE + literal,
  ];
}

function hex(number: number, digits: number): string {
  return number
    .toString(16)
    .padStart(digits, '0')
    .replace(/[a-f]/g, (digit) => `[${digit}${digit.toUpperCase()}]`);
}
