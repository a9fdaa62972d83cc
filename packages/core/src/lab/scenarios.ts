import { join } from 'node:path';
import { gathering } from '../base/faults.js';
import { isFile } from '../files/text.js';
import { ANY_PARAMETER } from '../schema/validate.js';
import { readDemands, type DemandContext, type Demands } from './demands.js';
import { readTemplate, splitParameters } from './parameters.js';
import { namesIn, notFound, requireInside, staysInside } from './search-path.js';

/** The scenarios on a lab's search path. Each is read once per list of parameters. */
export class Scenarios {
  readonly #scenarios = new Map<string, Demands>();

  constructor(
    private readonly dirs: readonly string[],
    private readonly context: DemandContext,
  ) {}

  /** Without `.conf`; one that takes parameters ends in `@`. */
  names(): string[] {
    const files = this.dirs.flatMap((dir) => namesIn(dir).filter((name) => name.endsWith('.conf')));
    return [...new Set(files.map(withoutSuffix))].sort();
  }

  /** `name` or `name@a,b`, with or without `.conf`. */
  get(reference: string): Demands {
    const scenario = this.#scenarios.get(reference) ?? this.#read(withoutSuffix(reference));
    this.#scenarios.set(reference, scenario);
    return scenario;
  }

  /** Validates one of `names()`. Whatever depends on a parameter that is not given is taken on trust. */
  check(name: string): void {
    if (name.endsWith('@')) this.#read(name, () => ANY_PARAMETER);
    else this.get(name);
  }

  #read(name: string, standIn?: () => string): Demands {
    const [, stem = name, list] = /^([^@]*@)([^]*)$/.exec(name) ?? [];
    requireInside('scenario', stem);
    // A parameter may be a path. It then names no file of its own.
    const file = (staysInside(name) ? this.#find(name) : undefined) ?? this.#find(stem);
    if (file === undefined) throw notFound('scenario', stem, this.dirs, this.names());

    const parameters = splitParameters(list ?? '');
    const parameter = standIn ?? ((number: number): string | undefined => parameters[number - 1]);
    const tree = readTemplate(file, parameter);
    return gathering((faults) => readDemands(tree, this.context, faults));
  }

  #find(name: string): string | undefined {
    return this.dirs.map((dir) => join(dir, `${name}.conf`)).find(isFile);
  }
}

function withoutSuffix(name: string): string {
  return name.replace(/\.conf$/, '');
}
