import { codeOf, type Logger } from '@cellrig/core';
import { Faults, findMainConf, loadLab, type Lab, type Registry } from '@cellrig/core/internal';
import { consoleLogger } from './output.js';
import { installedPlugins, ownPluginDirs } from './plugins.js';

export interface LabFlags {
  /** `-c` */
  readonly confPath?: string;
}

/** With `faults`, those of the lab's files are collected there instead of thrown. */
export function openLab({ confPath }: LabFlags, log: Logger = consoleLogger(), faults?: Faults): Promise<Lab> {
  return loadLab({ mainConf: confPath, pluginDirs: ownPluginDirs(), log, faults });
}

/** The plugins of the lab if there is one, faulty or not, and else those beside this program. */
export async function openRegistry(flags: LabFlags, log: Logger = consoleLogger()): Promise<Registry> {
  try {
    findMainConf(flags.confPath);
  } catch (error) {
    if (flags.confPath === undefined && codeOf(error) === 'not-found') return installedPlugins(log);
    throw error;
  }
  return (await openLab(flags, log, new Faults())).registry;
}
