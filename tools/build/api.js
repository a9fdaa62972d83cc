// Compares each package's public API with the report checked in beside it; with --update, writes the reports.
// The entries `internal` and `prewarm` are left out: they serve cellrig's own packages and carry no promise.
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join, relative } from 'node:path';
import { CompilerState, Extractor, ExtractorConfig } from '@microsoft/api-extractor';
import { manifestOf, packageDirs, ROOT } from './packages.js';

const SCRATCH = join(ROOT, '.cache', 'api');
const update = process.argv.includes('--update');

/** @param {string} dir @param {string} types @param {string} name */
function configFor(dir, types, name) {
  const compilerOptions = { target: 'es2023', module: 'nodenext', types: ['node'], strict: true, skipLibCheck: true };
  const quiet = { default: { logLevel: 'none', addToApiReportFile: false } };
  return ExtractorConfig.prepare({
    packageJsonFullPath: join(dir, 'package.json'),
    configObjectFullPath: undefined,
    configObject: {
      projectFolder: dir,
      mainEntryPointFilePath: join(dir, types),
      newlineKind: 'lf',
      compiler: { overrideTsconfig: { compilerOptions, files: [join(dir, types)] } },
      apiReport: {
        enabled: true,
        includeForgottenExports: true,
        reportFileName: name,
        reportFolder: SCRATCH,
        reportTempFolder: SCRATCH,
      },
      messages: { extractorMessageReporting: quiet, tsdocMessageReporting: quiet },
    },
  });
}

/** API Extractor does not see what a plugin adds to `tenv`, since that is an augmentation and no export. @param {string} dir */
function augmentationsOf(dir) {
  const types = join(dir, 'dist', 'types');
  const files = readdirSync(types, { recursive: true }).filter((file) => file.endsWith('.d.ts'));
  return files
    .sort()
    .flatMap((file) => readFileSync(join(types, file), 'utf8').match(/^declare module [^]*?^}/gm) ?? []);
}

const packages = packageDirs().map((dir) => {
  const { name, exports } = manifestOf(dir);
  const entries = Object.entries(exports).filter(
    ([path, { types }]) => types && !['./internal', './prewarm'].includes(path),
  );
  return {
    dir,
    name,
    entries: entries.map(([path, { types }], index) => ({
      path,
      config: configFor(dir, types, `${basename(dir)}-${index}`),
    })),
  };
});
const configs = packages.flatMap(({ entries }) => entries.map(({ config }) => config));
const compilerState = CompilerState.create(configs[0], {
  additionalEntryPoints: configs.map((config) => config.mainEntryPointFilePath),
});

/** @param {ExtractorConfig} config */
function declarationsOf(config) {
  Extractor.invoke(config, { compilerState, localBuild: true, messageCallback: (message) => (message.handled = true) });
  const report = readFileSync(config.reportFilePath, 'utf8');
  const code = report.slice(report.indexOf('```ts') + 5, report.lastIndexOf('```'));
  return code.replace(/^ *\/\/.*\n/gm, '').trim();
}

mkdirSync(SCRATCH, { recursive: true });
for (const { dir, name, entries } of packages.filter((found) => found.entries.length > 0)) {
  const added = augmentationsOf(dir).map((code) => code.replace(/^ *\/\*\*[^]*?\*\/\n/gm, ''));
  const sections = [
    ...entries.map(({ path, config }) => [join(name, path), declarationsOf(config)]),
    ...(added.length > 0 ? [['Additions to @cellrig/core', added.join('\n')]] : []),
  ];
  const text = [
    `# The API of ${name}\n\n\`npm run api\` writes this file.\n`,
    ...sections.map(([title, code]) => `## ${title}\n\n\`\`\`ts\n${code}\n\`\`\`\n`),
  ].join('\n');
  const file = join(dir, 'api.md');
  if (update) writeFileSync(file, text);
  else if (!existsSync(file) || readFileSync(file, 'utf8') !== text) {
    console.error(
      `${relative(ROOT, file)} is out of date. Run "npm run api", and check in the diff that nothing was taken away.`,
    );
    process.exitCode = 1;
  }
}
