/** What `sms_was_received` and `smsWasReceived` have in common. */
const fold = (name: string): string => name.replaceAll('_', '').toLowerCase();

/** The position of the TypeScript name that a Python name stands for, or -1. The exact spelling wins. */
export function indexOfName(names: readonly (string | undefined)[], pythonName: string): number {
  const exact = names.indexOf(pythonName);
  if (exact >= 0) return exact;
  const camel = names.indexOf(camelCase(pythonName));
  return camel >= 0 ? camel : names.findIndex((name) => name !== undefined && fold(name) === fold(pythonName));
}

export function camelCase(pythonName: string): string {
  return pythonName.replace(/(?<=[^_])_([a-z0-9])/g, (_, letter: string) => letter.toUpperCase());
}

/** Constants keep their spelling. */
export function snakeCase(name: string): string {
  return /^[A-Z]/.test(name) ? name : name.replace(/[A-Z]+/g, (letters) => `_${letters.toLowerCase()}`);
}
