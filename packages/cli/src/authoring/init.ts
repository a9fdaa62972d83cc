import { join, resolve } from 'node:path';
import { CellrigError } from '@cellrig/core';
import { consoleLogger, print } from '../output.js';
import { installedPlugins } from '../plugins.js';
import { initPlugin } from './init-plugin.js';
import { commandIn, placeOf } from './place.js';
import { schemaFiles } from './schema.js';
import { readTemplate, writeNew } from './template.js';

export interface InitOptions {
  readonly plugin?: boolean;
  readonly name?: string;
}

export async function init(target: string, { plugin, name }: InitOptions): Promise<void> {
  const dir = resolve(target);
  if (plugin) {
    initPlugin(dir, name);
    return;
  }
  if (name !== undefined) throw new CellrigError('invalid', '--name names a package, so it goes with --plugin');

  const schemas = Object.entries(schemaFiles(await installedPlugins(consoleLogger())));
  writeNew(dir, {
    ...readTemplate('lab'),
    ...Object.fromEntries(schemas.map(([file, text]) => [join('schemas', file), text])),
  });
  print(`wrote a lab to ${placeOf(dir)}\nTo run its first test: ${commandIn(dir, 'cellrig run')}`);
}
