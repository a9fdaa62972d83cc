/** The end of a command's `--help`: command lines with what they do. */
export function examples(purposes: Readonly<Record<string, string>>): string {
  const lines = Object.entries(purposes).map(([command, purpose]) => `  ${command}\n      ${purpose}`);
  return `\nExamples:\n${lines.join('\n')}`;
}
