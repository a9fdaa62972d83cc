import { readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { CellrigError, messageOf } from '@cellrig/core';
import { BUILT_IN, displayPath, importPlugin, listedPlugin, manifestOf } from '@cellrig/core/internal';
import { EXIT } from '../exit-status.js';
import { print, printError } from '../output.js';

export async function manifest(
  dirs: readonly string[],
  { check = false }: { readonly check?: boolean },
): Promise<void> {
  for (const dir of dirs.length > 0 ? dirs : ['.']) {
    const found = listedPlugin(resolve(dir));
    const file = join(resolve(dir), 'package.json');
    const plugin = await importPlugin(found).catch((error: unknown) => {
      throw new CellrigError('invalid', `cannot import the plugin: ${messageOf(error)}`, { origin: { file } });
    });
    const provides = manifestOf(plugin, BUILT_IN);
    if (found.provides?.join('\n') === provides.join('\n')) continue;
    if (check) {
      printError(`${displayPath(file)}: cellrig.provides is out of date. Run "cellrig manifest" there.`);
      process.exitCode = EXIT.fault;
    } else {
      writeProvides(file, provides);
      print(`wrote cellrig.provides to ${displayPath(file)}`);
    }
  }
}

function writeProvides(file: string, provides: readonly string[]): void {
  const text = readFileSync(file, 'utf8');
  const all = JSON.parse(text) as { cellrig: string | object };
  const entry = typeof all.cellrig === 'string' ? { plugin: all.cellrig } : all.cellrig;
  const indent = /^[ \t]+/m.exec(text)?.[0];
  writeFileSync(file, `${JSON.stringify({ ...all, cellrig: { ...entry, provides } }, null, indent)}\n`);
}
