import { readdirSync } from 'node:fs';
import { basename, dirname, join, relative } from 'node:path';
import { html, linkTo, type Content, type Markup } from './markup.js';

const MOST_FILES = 300;

/** Relative to the run directory. */
export function filesOf(runDir: string, dir: string): string[] {
  try {
    return readdirSync(join(runDir, dir), { withFileTypes: true }).flatMap((entry) => {
      if (entry.isDirectory()) return filesOf(runDir, join(dir, entry.name));
      return entry.isFile() && !entry.name.endsWith('.times') ? [join(dir, entry.name)] : [];
    });
  } catch {
    // A program may have left a directory that is not ours to read.
    return [];
  }
}

export function filesSection(files: readonly string[], testDir: string): Content {
  const groups = new Map<string, Markup[]>();
  for (const file of files.slice(0, MOST_FILES)) {
    const [owner = '', ...rest] = relative(testDir, file).split('/');
    const group = dirname(file) === testDir ? 'test' : owner;
    groups.set(group, [
      ...(groups.get(group) ?? []),
      html`<a href="${linkTo(file)}">${rest.join('/') || basename(file)}</a> `,
    ]);
  }
  return html`<section><h4>Files</h4><dl>${[...groups].map(([group, links]) => html`<dt>${group}</dt><dd>${links}</dd>`)}</dl></section>`;
}
