import type { FollowsClock } from '../interfaces/definitions.js';
import type { Lab } from '../lab/lab.js';
import { labelOf } from '../lab/pool.js';
import type { InstalledKind } from '../plugin/kind.js';
import { textAt, type Mapping } from '../tree/tree.js';
import { resolveSettings, type Settings } from './settings.js';

/** The driver's word, or that of a class without drivers. Whoever has not said so cannot follow. */
export function followsClock({ resourceClass }: InstalledKind, { driver, conf }: Settings): boolean {
  const word: FollowsClock = (driver ?? resourceClass)?.followsClock ?? false;
  return typeof word === 'function' ? word(conf as never) : word;
}

/** Names those of the entries that cannot follow a faster clock: `bts "attic" (osmo-bts-sysmo)`. */
export function boundToRealTime(lab: Lab, entries: ReadonlyMap<string, readonly Mapping[]>, config: Mapping): string[] {
  const follows = (kind: InstalledKind, entry: Mapping): boolean => {
    const settings = resolveSettings(lab, kind, entry, config);
    return followsClock(kind, settings) && settings.nested.every(([inner, tree]) => follows(inner, tree));
  };
  return [...entries].flatMap(([className, all]) => {
    const kind = lab.registry.resourceClass(className);
    return all
      .filter((entry) => !follows(kind, entry))
      .map((entry) => {
        const type = textAt(entry, kind.typeKey);
        return `${className} "${labelOf(entry)}"${type === undefined ? '' : ` (${type})`}`;
      });
  });
}
