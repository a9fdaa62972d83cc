// Writes every package's declarations to its dist/types. One compiler run for all is many times faster than one each.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import ts from 'typescript';
import { manifestOf, packageDirs, ROOT } from './packages.js';

const base = ts.readConfigFile(join(ROOT, 'tsconfig.base.json'), ts.sys.readFile).config;
const { options } = ts.parseJsonConfigFileContent(base, { ...ts.sys, readDirectory: () => [] }, ROOT);
const entries = packageDirs().flatMap((dir) =>
  Object.values(manifestOf(dir).exports).flatMap(({ '@cellrig/source': source }) => (source ? join(dir, source) : [])),
);
const program = ts.createProgram(entries, { ...options, noEmit: false, declaration: true, emitDeclarationOnly: true });

for (const dir of packageDirs()) rmSync(join(dir, 'dist', 'types'), { recursive: true, force: true });
const { diagnostics } = program.emit(undefined, (file, text) => {
  const target = file.replace(/^(.*\/(?:packages|plugins)\/[^/]+)\/src\//, '$1/dist/types/');
  mkdirSync(dirname(target), { recursive: true });
  writeFileSync(target, text);
});
if (diagnostics.length > 0) {
  console.error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost(options)));
  process.exit(1);
}
