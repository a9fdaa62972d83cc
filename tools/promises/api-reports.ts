import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

/** The texts of all api.md files in a checkout. */
export function apiReports(checkout: string): string[] {
  return ['packages', 'plugins']
    .flatMap((group) => readdirSync(join(checkout, group)).map((name) => join(checkout, group, name, 'api.md')))
    .filter((file) => existsSync(file))
    .map((file) => readFileSync(file, 'utf8'));
}

/** Writes reports as packages of declarations, which import each other. Returns each entry's file, by its name. */
export function writeDeclarations(reports: readonly string[], dir: string): Map<string, string> {
  const files = new Map<string, string>();
  for (const report of reports) {
    const owner = /^# The API of (\S+)/.exec(report)?.[1] ?? '';
    for (const [, title = '', code = ''] of report.matchAll(/^## (.*)\n\n```ts\n([^]*?)^```/gm)) {
      // What a plugin adds to tenv belongs to its main entry.
      const entry = title.startsWith('Additions') ? owner : title;
      const file = join(dir, 'node_modules', entry, 'index.d.ts');
      mkdirSync(join(file, '..'), { recursive: true });
      // Without the empty export, a declaration file exports even what it does not say it does.
      writeFileSync(file, `${code}\nexport {};\n`, { flag: 'a' });
      files.set(entry, file);
    }
  }
  return files;
}
