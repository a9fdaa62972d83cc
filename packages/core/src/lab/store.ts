import { CellrigError } from '../errors.js';
import { gathering } from '../faults.js';
import { isFile } from '../files/text.js';
import type { Logger } from '../interfaces/logger.js';
import { installHint } from '../plugin/known-packages.js';
import type { StateStoreDefinition } from '../plugin/definitions.js';
import { parseSettings } from '../schema/parse.js';
import { mappingShape, shapeOf } from '../schema/shape.js';
import { validate } from '../schema/validate.js';
import { openFileStore } from '../state/index.js';
import type { StateStore } from '../state/state-store.js';
import { didYouMean } from '../suggest.js';
import { displayPath } from '../tree/origin.js';
import { at, textAt, without } from '../tree/tree.js';
import type { Lab } from './lab.js';

/** The plugin's store that main.conf chooses, and its settings. Undefined for the file store. */
export function chosenStore({ main, registry }: Lab): { definition: StateStoreDefinition; conf: unknown } | undefined {
  const type = textAt(main.stateStore, 'type') ?? 'file';
  if (type === 'file' && isFile(main.stateDir)) {
    const { origin } = at(main.tree, 'state_dir') ?? main.tree;
    throw new CellrigError('invalid', `the state_dir ${displayPath(main.stateDir)} is not a directory`, { origin });
  }
  if (!main.stateStore) return undefined;
  const definition = registry.stateStores.get(type);
  if (!definition && type !== 'file') {
    const remedy = installHint('state_store', type) || didYouMean(type, ['file', ...registry.stateStores.keys()]);
    const origin = at(main.stateStore, 'type')?.origin;
    throw new CellrigError('no-driver', `the state store "${type}" is not installed.${remedy}`, { origin });
  }
  const written = without(main.stateStore, 'type');
  const shape = definition ? shapeOf(definition.schema, type) : mappingShape();
  const settings = gathering((faults) => validate(written, shape, ['state_store'], { faults }));
  if (!definition) return undefined;
  return {
    definition,
    conf: gathering((faults) => parseSettings(settings, [definition.schema], 'state_store', faults)),
  };
}

export async function openStore(lab: Lab, log: Logger): Promise<StateStore> {
  const options = { stateDir: lab.main.stateDir, confDir: lab.main.dir, log };
  const chosen = chosenStore(lab);
  if (!chosen) return openFileStore(options);
  return (await chosen.definition.load()).default(chosen.conf as never, options);
}
