import { basename } from 'node:path';
import { CellrigError } from '@cellrig/core';
import { print } from '../output.js';
import { commandIn, placeOf } from './place.js';
import { readTemplate, writeNew } from './template.js';

const PACKAGE_NAME = /^(?:@(?<scope>[a-z0-9][a-z0-9._-]*)\/)?(?<base>[a-z][a-z0-9._-]*)$/;

/** Writes a package with a base station driver. Its type is the package's name: `acme-pico` for `@acme/pico`. */
export function initPlugin(dir: string, name = basename(dir)): void {
  const { scope, base } = PACKAGE_NAME.exec(name)?.groups ?? {};
  if (base === undefined) {
    throw new CellrigError('invalid', `"${name}" is no package name; give one such as --name @acme/pico`);
  }
  const type = [scope, base.replace(/^cellrig-(?=.)/, '')].filter(Boolean).join('-');
  writeNew(dir, readTemplate('plugin', { PACKAGE: name, TYPE: type }));
  print(`wrote the driver ${type} to ${placeOf(dir)}\nTo test it: ${commandIn(dir, 'npm install && npm test')}`);
}
