const NULL = /^(|~|null|Null|NULL)$/;
const TRUE = /^(yes|Yes|YES|true|True|TRUE|on|On|ON)$/;
const FALSE = /^(no|No|NO|false|False|FALSE|off|Off|OFF)$/;
const INTEGER = /^([-+]?)(0b_*[01][01_]*|0x_*[0-9a-fA-F][0-9a-fA-F_]*|0|[1-9][0-9_]*)$/;
const FLOAT = /^([-+]?\d[\d_]*\.[\d_]*|\.\d[\d_]*)([eE][-+]\d+)?$/;

/**
 * The text that an unquoted scalar stands for, or undefined for null: YAML 1.1's reading, printed as Python prints it,
 * since that is what existing labs were written against. Octal and base 60 are left out on purpose: they would turn
 * IMSIs with leading zeros and all-digit MAC addresses into other numbers.
 */
export function resolvePlain(source: string): string | undefined {
  if (NULL.test(source)) return undefined;
  if (TRUE.test(source)) return 'True';
  if (FALSE.test(source)) return 'False';
  const [, sign, digits] = INTEGER.exec(source) ?? [];
  if (digits !== undefined) return String(BigInt(digits.replaceAll('_', '')) * (sign === '-' ? -1n : 1n));
  if (!FLOAT.test(source)) return source;
  const value = Number(source.replaceAll('_', ''));
  return Number.isSafeInteger(value) ? value.toFixed(1) : String(value);
}
