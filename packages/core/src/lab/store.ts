import { CellrigError } from '../base/errors.js';
import { gathering } from '../base/faults.js';
import { isFile } from '../files/text.js';
import type { Logger } from '../base/logger.js';
import type { StateStoreDefinition } from '../interfaces/definitions.js';
import { parseSettings } from '../schema/parse.js';
import { shapeOf } from '../schema/shape.js';
import { validate } from '../schema/validate.js';
import type { StateStore } from '../state/state-store.js';
import { didYouMean } from '../base/suggest.js';
import { displayPath } from '../base/origin.js';
import { at, mapping, textAt, without } from '../tree/tree.js';
import type { Lab } from './lab.js';

const DEFAULT_STORE = 'file';

/** The store that main.conf chooses, and its settings. */
export function chosenStore({ main, registry }: Lab): { definition: StateStoreDefinition; conf: unknown } {
  const type = textAt(main.stateStore, 'type') ?? DEFAULT_STORE;
  if (type === DEFAULT_STORE && isFile(main.stateDir)) {
    const { origin } = at(main.tree, 'state_dir') ?? main.tree;
    throw new CellrigError('invalid', `the state_dir ${displayPath(main.stateDir)} is not a directory`, { origin });
  }
  const definition = registry.stateStores.get(type);
  if (!definition) {
    const remedy = registry.catalog.installHint(`store ${type}`) || didYouMean(type, registry.stateStores.names());
    const origin = at(main.stateStore, 'type')?.origin;
    throw new CellrigError('no-driver', `the state store "${type}" is not installed.${remedy}`, { origin });
  }
  const written = without(main.stateStore ?? mapping(main.tree.origin), 'type');
  const settings = gathering((faults) =>
    validate(written, shapeOf(definition.schema, type), ['state_store'], { faults }),
  );
  return {
    definition,
    conf: gathering((faults) => parseSettings(settings, [definition.schema], 'state_store', faults)),
  };
}

export async function openStore(lab: Lab, log: Logger): Promise<StateStore> {
  const { definition, conf } = await lab.registry.settle(() => chosenStore(lab));
  return (await definition.load()).default(conf as never, { stateDir: lab.main.stateDir, confDir: lab.main.dir, log });
}
