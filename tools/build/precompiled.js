// Ships a package's inlined libraries with V8's bytecode beside them. Parsing and compiling zod, yaml and the like at
// every start would be a third of a short run. Another version of Node rejects the bytecode and compiles the source.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { Script } from 'node:vm';
import { build } from 'esbuild';

const LOADER = `
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { Script } from 'node:vm';

export function loadLibrary(name) {
  const filename = fileURLToPath(new URL('libraries/' + name, import.meta.url));
  const script = new Script(readFileSync(filename, 'utf8'), { filename, cachedData: readFileSync(filename + '.v8') });
  const module = { exports: {} };
  script.runInThisContext()(module, module.exports, createRequire(import.meta.url));
  return module.exports;
}`;

/** Half of zod is its messages in other languages, and cellrig speaks English. @type {import('esbuild').Plugin} */
const englishOnly = {
  name: 'english-only',
  setup: ({ onLoad }) =>
    onLoad({ filter: /zod\/v4\/locales\/index\.js$/ }, () => ({
      contents: "export { default as en } from './en.js';",
    })),
};

/** @param {string} source @returns {Buffer} */
function bytecodeOf(source) {
  // V8 otherwise compiles a function only when it is first called, and could keep none of them.
  setFlagsFromString('--no-lazy');
  const script = new Script(source);
  setFlagsFromString('--lazy');
  return script.createCachedData();
}

/**
 * An esbuild plugin that turns imports of the named libraries into loads from dist/libraries.
 * @param {string} dir the package
 * @param {string[]} libraries
 * @param {Set<string>} inputs receives the paths of all files that went into them
 * @returns {import('esbuild').Plugin}
 */
export function precompiled(dir, libraries, inputs) {
  /** @param {string} specifier */
  async function compile(specifier) {
    const { outputFiles, metafile } = await build({
      absWorkingDir: dir,
      entryPoints: [specifier],
      bundle: true,
      format: 'cjs',
      platform: 'node',
      target: 'node20',
      minify: true,
      legalComments: 'none',
      plugins: [englishOnly],
      metafile: true,
      write: false,
      logLevel: 'warning',
    });
    for (const input of Object.keys(metafile.inputs)) inputs.add(input);
    const name = `${specifier.replaceAll('/', '-').replace(/\.js$/, '')}.js`;
    const source = `(function (module, exports, require) {${outputFiles[0].text}})`;
    mkdirSync(join(dir, 'dist', 'libraries'), { recursive: true });
    writeFileSync(join(dir, 'dist', 'libraries', name), source);
    writeFileSync(join(dir, 'dist', 'libraries', `${name}.v8`), bytecodeOf(source));
    return `module.exports = require('precompiled-loader').loadLibrary(${JSON.stringify(name)});`;
  }

  return {
    name: 'precompiled',
    setup({ onResolve, onLoad }) {
      const filter = new RegExp(`^(${['precompiled-loader', ...libraries].join('|')})(/|$)`);
      onResolve({ filter }, ({ path }) => ({ path, namespace: 'library' }));
      onLoad({ filter: /^/, namespace: 'library' }, async ({ path }) => ({
        contents: path === 'precompiled-loader' ? LOADER : await compile(path),
      }));
    },
  };
}
