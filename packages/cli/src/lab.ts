import { codeOf, type Logger } from '@cellrig/core';
import { Faults, findMainConf, loadLab, loadLabRegistry, type Lab, type Registry } from '@cellrig/core/internal';
import { consoleLogger } from './output.js';
import { installedPlugins, knownPackages, ownPluginDirs } from './plugins.js';

export interface LabFlags {
  /** `-c` */
  readonly confPath?: string;
}

const placeOf = ({ confPath }: LabFlags) => ({
  mainConf: confPath,
  pluginDirs: ownPluginDirs(),
  known: knownPackages(),
});

/**
 * Imports the plugins that the lab's files name. With `faults` it imports all, and collects the files' faults there
 * instead of throwing them.
 */
export function openLab(flags: LabFlags, log: Logger = consoleLogger(), faults?: Faults): Promise<Lab> {
  return loadLab({ ...placeOf(flags), log, faults });
}

/** The plugins of the lab if there is one, faulty or not, and else those beside this program. */
export async function openRegistry(
  flags: LabFlags,
  { whole = true } = {},
  log: Logger = consoleLogger(),
): Promise<Registry> {
  try {
    findMainConf(flags.confPath);
  } catch (error) {
    if (flags.confPath === undefined && codeOf(error) === 'not-found') return installedPlugins(log, { whole });
    throw error;
  }
  return (await loadLabRegistry({ ...placeOf(flags), whole, log }, new Faults())).registry;
}
