// Node's loader hooks would do this job, but they run on a second thread, whose start every test would pay for.
import { readFileSync, realpathSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import * as vm from 'node:vm';
import { transpile, withoutFrames } from './transpile.js';

const IS_PATH = /^(\.{0,2}\/|file:)/;
const IS_OWN_SOURCE = /\.m?[jt]s$/;
const MISSING_EXPORT = /module '(.*)' does not provide an export named '(.*)'/;
const IS_COMMONJS = /^\s*(module\.exports|exports\.\w+)\s*=/m;

/** Imports a suite's files as ES modules, with or without a package.json. Packages are left to Node. */
export class ModuleLoader {
  readonly #forDebugger: boolean;
  readonly #modules = new Map<string, Promise<vm.Module>>();
  #linking: Promise<unknown> = Promise.resolve();

  constructor(forDebugger: boolean) {
    this.#forDebugger = forDebugger;
  }

  async import(specifier: string, importer: string): Promise<vm.Module> {
    const module = await this.#moduleFor(specifier, importer);
    // Two links at once would trip over the modules that they share.
    const linked = this.#linking.then(() => this.#link(module));
    this.#linking = linked.catch(() => undefined);
    await linked;
    await module.evaluate();
    return module;
  }

  async #link(module: vm.Module): Promise<void> {
    if (module.status !== 'unlinked') return;
    const requests: [specifier: string, importer: string][] = [];
    try {
      await module.link((specifier, { identifier }) => {
        requests.push([specifier, identifier]);
        return this.#moduleFor(specifier, identifier);
      });
    } catch (error) {
      // V8 names the module that lacks an export, and not the one that asked for it.
      const [, specifier, name = ''] = MISSING_EXPORT.exec(String(error)) ?? [];
      const importers = requests.filter(([requested]) => requested === specifier).map(([, importer]) => importer);
      const importer = importers.find((file) => readFileSync(file, 'utf8').includes(name)) ?? importers[0];
      if (specifier === undefined || importer === undefined) throw error;
      throw withoutFrames(new SyntaxError(`${placeOf(specifier, importer)}: "${specifier}" exports no "${name}"`));
    }
  }

  #moduleFor(specifier: string, importer: string): Promise<vm.Module> {
    const target = IS_PATH.test(specifier) ? findFile(specifier, importer) : findPackage(specifier, importer);
    const module = this.#modules.get(target) ?? this.#create(target);
    this.#modules.set(target, module);
    return module;
  }

  /** `target` is a file's path, or a URL that Node can import. */
  async #create(target: string): Promise<vm.Module> {
    if (!target.startsWith('/')) return wrap(target);
    const url = pathToFileURL(target).href;
    if (!IS_OWN_SOURCE.test(target)) return wrap(url);
    const source = readFileSync(target, 'utf8');
    if (target.endsWith('.js') && IS_COMMONJS.test(source)) return wrap(url);

    return compile(transpile(source, target, this.#forDebugger), {
      identifier: target,
      importModuleDynamically: (specifier) => this.import(specifier, target),
      initializeImportMeta(meta) {
        const resolveFromHere = (specifier: string): string => import.meta.resolve(specifier, url);
        Object.assign(meta, { url, filename: target, dirname: dirname(target), resolve: resolveFromHere });
      },
    });
  }
}

function compile(code: string, options: vm.SourceTextModuleOptions & { identifier: string }): vm.Module {
  try {
    return new vm.SourceTextModule(code, options);
  } catch (error) {
    const cause = `${(error as Error).message} (as Node ${process.versions.node} reads it)`;
    throw withoutFrames(new SyntaxError(`${options.identifier}: ${cause}`));
  }
}

async function wrap(url: string): Promise<vm.Module> {
  const exports = (await (url.endsWith('.json') ? import(url, { with: { type: 'json' } }) : import(url))) as object;
  return new vm.SyntheticModule(Object.keys(exports), function () {
    for (const [name, value] of Object.entries(exports)) this.setExport(name, value);
  });
}

/** As TypeScript allows, `./lib/x.js` and `./lib/x` also find `./lib/x.ts`. */
function findFile(specifier: string, importer: string): string {
  const path = specifier.startsWith('file:') ? fileURLToPath(specifier) : resolve(dirname(importer), specifier);
  const endings = ['.ts', '.js', '.mjs', '/index.ts', '/index.js'];
  const candidates = [path, path.replace(/\.(m?)js$/, '.$1ts'), ...endings.map((ending) => path + ending)];
  const found = candidates.find(isFile);
  if (found === undefined) throw notFound(specifier, importer, `there is no file ${path}`);
  return realpathSync(found);
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** A suite need have no node_modules: cellrig's own packages are also looked for where cellrig is installed. */
function findPackage(specifier: string, importer: string): string {
  const parents = [pathToFileURL(importer).href, ...(specifier.startsWith('@cellrig/') ? [import.meta.url] : [])];
  let reason = '';
  for (const parent of parents) {
    try {
      return import.meta.resolve(specifier, parent);
    } catch (error) {
      const { code, message } = error as NodeJS.ErrnoException;
      reason = code === 'ERR_MODULE_NOT_FOUND' ? 'no such package is installed in a node_modules above it' : message;
    }
  }
  throw notFound(specifier, importer, reason);
}

function notFound(specifier: string, importer: string, reason: string): Error {
  const error = withoutFrames(new Error(`${placeOf(specifier, importer)}: cannot import "${specifier}": ${reason}`));
  return Object.assign(error, { code: 'ERR_MODULE_NOT_FOUND' });
}

function placeOf(specifier: string, importer: string): string {
  const lines = readFileSync(importer, 'utf8').split('\n');
  const line = lines.findIndex((text) => text.includes(`'${specifier}'`) || text.includes(`"${specifier}"`)) + 1;
  return line > 0 ? `${importer}:${line}` : importer;
}
