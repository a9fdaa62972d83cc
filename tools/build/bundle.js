// Bundles the package in the current directory into its dist/; from the repository's root, every package.
//
// Node loads ES modules at about a millisecond per file, which for zod, yaml and twenty plugins would be most of a
// short run. A bundle is one file per entry, plus one per dynamic import, so that driver code still loads on first use.
//
// A package tunes this under "bundle" in its package.json:
//   entries  source files to bundle (default: src/index.ts)
//   inline   dependencies whose source goes into the bundle; all others stay imports. Each is pinned to the version
//            that is bundled, so that an audit of an install sees the code that runs
//   copy     { "target in dist": "source path" } for files that are not code
//   knownPackages  a file in dist that receives what each of the repository's plugins provides
import { cpSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { knownPackages, manifestOf, packageDirs, ROOT } from './packages.js';

/** Half of zod is its messages in other languages, and cellrig speaks English. @type {import('esbuild').Plugin} */
const englishOnly = {
  name: 'english-only',
  setup: ({ onLoad }) =>
    onLoad({ filter: /zod\/v4\/locales\/index\.js$/ }, () => ({
      contents: "export { default as en } from './en.js';",
    })),
};

/** Inlined CommonJS asks for Node's own modules by `require`, which an ES module lacks. */
const REQUIRE = "const require = process.getBuiltinModule('node:module').createRequire(import.meta.url);";

/** The licence texts of all third-party code that ended up in a bundle. */
function notices(dir, inputs) {
  const roots = inputs.flatMap((input) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0] ?? []);
  return [...new Set(roots)].sort().map((root) => {
    const { name, version, license } = manifestOf(join(dir, root));
    const file = readdirSync(join(dir, root)).find((entry) => /^licen[cs]e/i.test(entry));
    return `${name} ${version}\n\n${file ? readFileSync(join(dir, root, file), 'utf8') : license}`;
  });
}

async function bundle(dir) {
  const { dependencies, peerDependencies, optionalDependencies, bundle: options = {} } = manifestOf(dir);
  const { entries = ['src/index.ts'], inline = [], copy = {} } = options;
  const imported = Object.keys({ ...dependencies, ...peerDependencies, ...optionalDependencies });
  const dist = join(dir, 'dist');

  // The declarations are the work of types.js.
  for (const name of existsSync(dist) ? readdirSync(dist) : []) {
    if (name !== 'types') rmSync(join(dist, name), { recursive: true });
  }
  for (const name of inline) {
    const { version } = manifestOf(join(ROOT, 'node_modules', name));
    if (dependencies[name] !== version) throw new Error(`${dir}/package.json must pin ${name} to ${version}`);
  }
  const { metafile } = await build({
    absWorkingDir: dir,
    entryPoints: entries,
    entryNames: '[name]',
    outdir: dist,
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    target: 'node20',
    external: ['@cellrig/*', ...imported.filter((name) => !inline.includes(name))],
    plugins: [englishOnly],
    banner: { js: inline.length > 0 ? REQUIRE : '' },
    metafile: true,
    sourcemap: 'linked',
    sourcesContent: false,
    logLevel: 'warning',
  });
  for (const [target, source] of Object.entries(copy))
    cpSync(join(dir, source), join(dist, target), { recursive: true });
  if (options.knownPackages) writeFileSync(join(dist, options.knownPackages), JSON.stringify(knownPackages()));
  cpSync(join(ROOT, 'LICENSE'), join(dist, 'LICENSE'));
  const licences = notices(dir, Object.keys(metafile.inputs));
  if (licences.length > 0) writeFileSync(join(dist, 'THIRD-PARTY-LICENSES.txt'), licences.join('\n\n'));
}

await Promise.all((manifestOf('.').workspaces ? packageDirs() : [process.cwd()]).map(bundle));
