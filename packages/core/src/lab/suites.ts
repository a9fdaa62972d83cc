import { extname, join } from 'node:path';
import { z } from 'zod';
import { CellrigError } from '../base/errors.js';
import { gathering } from '../base/faults.js';
import { isFile } from '../files/text.js';
import { readMapping } from '../files/yaml.js';
import { CORE } from '../plugin/built-in.js';
import type { Registry } from '../plugin/registry.js';
import { parseDuration } from '../schema/duration.js';
import { mappingShape, shapeOf, type MappingShape } from '../schema/shape.js';
import { validate } from '../schema/validate.js';
import { types } from '../schema/value-types.js';
import { at, mapping, textAt, type Mapping } from '../tree/tree.js';
import { readDemands, type DemandContext, type Demands } from './demands.js';
import { namesIn, notFound, requireInside } from './search-path.js';
import { parametersShape } from './suite-schema.js';

export const SCRIPT_EXTENSIONS: readonly string[] = ['.ts', '.js', '.mjs'];

export const suiteDefaultsSchema = z.object({
  timeout: types.duration.describe('How long each test may take. Default: 1h'),
});

export interface Suite extends Demands {
  readonly name: string;
  readonly dir: string;
  /** File names, in the order in which they run. */
  readonly tests: readonly string[];
  /** `defaults.timeout`, in seconds. */
  readonly timeout: number | undefined;
}

/** What a test is called under `config.suite.SUITE`. */
export function testKey(test: string): string {
  return test.slice(0, -extname(test).length).toLowerCase();
}

/** The suites on a lab's search path. Each is read once. */
export class Suites implements DemandContext {
  readonly #suites = new Map<string, Suite>();

  constructor(
    private readonly dirs: readonly string[],
    readonly registry: Registry,
  ) {}

  names(): string[] {
    const found = this.dirs.flatMap((dir) => namesIn(dir).filter((name) => isFile(join(dir, name, 'suite.conf'))));
    return [...new Set(found)].sort();
  }

  get(name: string): Suite {
    const suite = this.#suites.get(name) ?? this.#read(name);
    this.#suites.set(name, suite);
    return suite;
  }

  readonly suiteParameters = (wanted: readonly string[]): MappingShape => {
    const names = wanted.length > 0 ? [...this.#suites.keys(), ...this.names()] : [];
    // The others are listed only so that a misspelt name gets its suggestion.
    const shapeFor = (name: string): MappingShape =>
      wanted.includes(name.toLowerCase()) ? this.#parameters(this.#locate(name)) : mappingShape();
    return mappingShape(names.map((name) => [name.toLowerCase(), shapeFor(name)]));
  };

  #locate(name: string): string {
    requireInside('suite', name);
    const places = this.dirs.map((base) => join(base, name));
    const dir = places.find((path) => isFile(join(path, 'suite.conf')));
    if (dir !== undefined) return dir;
    const bare = places.find((path) => this.#tests(path).length > 0);
    if (bare === undefined) throw notFound('suite', name, this.dirs, this.names());
    throw new CellrigError('not-found', 'this directory is no suite, since it has no suite.conf', {
      origin: { file: bare },
    });
  }

  #read(name: string): Suite {
    const dir = this.#locate(name);
    const file = readMapping(join(dir, 'suite.conf'));
    return gathering((faults) => {
      faults.attempt(() => this.#parameters(dir, file));
      const written = at(file, 'defaults') ?? mapping(file.origin);
      const defaults = validate(written, shapeOf(suiteDefaultsSchema, CORE), ['defaults'], { faults });
      const demands = readDemands(file, this, faults, ['schema', 'defaults']);
      return {
        ...demands,
        name,
        dir,
        tests: this.#tests(dir),
        timeout: parseDuration(textAt(defaults, 'timeout') ?? ''),
      };
    });
  }

  #parameters(dir: string, file: Mapping = readMapping(join(dir, 'suite.conf'))): MappingShape {
    const tests = this.#tests(dir).map(testKey);
    return gathering((faults) => parametersShape(at(file, 'schema'), tests, this.registry, faults));
  }

  #tests(dir: string): string[] {
    const { runtimes, catalog } = this.registry;
    // A Python test is a test even where its runtime is not installed: running it then says what to install.
    const extensions = [...SCRIPT_EXTENSIONS, '.py', ...runtimes.names(), ...catalog.names('runtime')];
    return namesIn(dir).filter(
      (name) => extensions.includes(extname(name)) && !name.endsWith('.d.ts') && isFile(join(dir, name)),
    );
  }
}
