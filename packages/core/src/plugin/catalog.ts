import { messageOf } from '../base/errors.js';
import type { Logger } from '../base/logger.js';
import type { Plugin } from '../interfaces/definitions.js';
import type { PluginPackage } from './discovery.js';
import { importPlugin } from './import.js';
import { namesOfSort, type Provision } from './provisions.js';

export interface LoadedPlugin extends Pick<PluginPackage, 'name'>, Partial<Omit<PluginPackage, 'name'>> {
  readonly plugin: Plugin;
}

export interface SkippedPlugin extends PluginPackage {
  readonly reason: string;
}

/** By name, what packages that can be installed provide. Messages name the one that is missing. */
export type KnownPackages = Readonly<Record<string, readonly Provision[]>>;

/** The installed plugins that are not imported yet, by what they say that they provide. */
export class Catalog {
  readonly skipped: SkippedPlugin[] = [];
  readonly #waiting: Set<PluginPackage>;
  readonly #providers = new Map<Provision, PluginPackage[]>();

  constructor(
    readonly installed: readonly PluginPackage[] = [],
    readonly known: KnownPackages = {},
    private readonly log?: Logger,
  ) {
    this.#waiting = new Set(installed);
    for (const found of installed) {
      for (const provision of found.provides ?? []) {
        this.#providers.set(provision, [...(this.#providers.get(provision) ?? []), found]);
      }
    }
  }

  get waiting(): PluginPackage[] {
    return [...this.#waiting];
  }

  providers(provision: Provision): PluginPackage[] {
    return this.#providers.get(provision)?.filter((found) => this.#waiting.has(found)) ?? [];
  }

  /** `names('factory')` has `hlr` if an installed package provides `factory hlr`, imported or not. */
  names(sort: string): string[] {
    return namesOfSort(sort, this.#providers.keys());
  }

  /** The known package that provides a thing. */
  packageFor(provision: Provision): string | undefined {
    return Object.keys(this.known).find((name) => this.known[name]?.includes(provision));
  }

  /** ` Install it with: …`; empty when no known package provides the thing. */
  installHint(provision: Provision): string {
    const name = this.packageFor(provision);
    return name === undefined ? '' : ` Install it with: npm install ${name}`;
  }

  /** Imports those that still wait, with the plugins that define their kinds. One that fails is named and skipped. */
  async import(packages: readonly PluginPackage[]): Promise<LoadedPlugin[]> {
    const loaded: LoadedPlugin[] = [];
    const queue = [...packages];
    // In turn: in a vendor's tests these imports go through Jest, which fails when two at once share a module.
    for (const found of queue) {
      if (!this.#waiting.delete(found)) continue;
      try {
        const plugin = await importPlugin(found);
        loaded.push({ ...found, plugin });
        queue.push(...(plugin.drivers ?? []).flatMap(({ kind }) => this.providers(`definition ${kind.name}`)));
      } catch (error) {
        this.skipped.push({ ...found, reason: messageOf(error) });
        this.log?.err(`warning: skipping the plugin ${found.name}: ${messageOf(error)}`);
      }
    }
    return loaded;
  }
}
