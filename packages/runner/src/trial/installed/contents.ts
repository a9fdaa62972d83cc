import { execFile } from 'node:child_process';
import { readdirSync, realpathSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { CellrigError, codeOf } from '@cellrig/core';
import { withMultiarch } from '../library-dirs.js';
import { locate, whyNotInstalled, type Installable } from './programs.js';

/** Files of this machine, by their place in an install prefix. */
export type Contents = ReadonlyMap<string, string>;

/** The parts of the C library work only with the loader that they were built with, which is the machine's. */
const C_LIBRARY = /^(ld-|lib(c|m|mvec|dl|rt|pthread|resolv|util|anl)\.so)/;

const NOT_FOUND = /(\S+) => not found/;

/** ldd's status says nothing: it fails for a script, which has nothing to bring along. */
function ldd(files: readonly string[], moreDirs: readonly string[] = []): Promise<string> {
  const path = [process.env.LD_LIBRARY_PATH, ...moreDirs].filter(Boolean).join(':');
  const env = { ...process.env, LD_LIBRARY_PATH: path, LD_PRELOAD: '', LC_ALL: 'C' };
  return new Promise((done, fail) => {
    execFile('ldd', files, { env }, (error, stdout) => {
      if (codeOf(error) === 'ENOENT') fail(new CellrigError('not-found', 'PATH lacks ldd, which finds the libraries'));
      else done(stdout);
    });
  });
}

/** The libraries that the loader picks for these files in the user's environment, by the names that it asks for. */
async function librariesOf(name: string, files: readonly string[]): Promise<Map<string, string>> {
  let listing = files.length > 0 ? await ldd(files) : '';
  // A build that was installed to a prefix of its own often cannot find the libraries there.
  const beside = new Set(files.flatMap((file) => ['lib', 'lib64'].map((dir) => join(file, '../..', dir))));
  if (NOT_FOUND.test(listing)) listing = await ldd(files, withMultiarch([...beside]));
  const missing = NOT_FOUND.exec(listing)?.[1];
  if (missing !== undefined)
    throw new CellrigError('not-found', `the ${name} on PATH cannot load ${missing}. Add its place to LD_LIBRARY_PATH`);
  const found = [...listing.matchAll(/^\t([^\s/]+) => (.+) \(0x\w+\)$/gm)];
  return new Map(found.flatMap(([, library = '', path = '']) => (C_LIBRARY.test(library) ? [] : [[library, path]])));
}

/** What matches beside the libraries. The first directory that has a name supplies it. */
function modulesBeside(libraries: Iterable<string>, pattern: RegExp): Map<string, string> {
  const dirs = [...new Set([...libraries].map((library) => dirname(library)))].reverse();
  return new Map(
    dirs.flatMap((dir) => readdirSync(dir).flatMap((name) => (pattern.test(name) ? [[name, join(dir, name)]] : []))),
  );
}

/** An archive's programs as PATH has them, with all that they load. */
export async function contentsOf(archive: Installable): Promise<Contents> {
  const lack = whyNotInstalled(archive);
  if (lack !== undefined) throw new CellrigError('not-found', `${archive.name} is not installed: ${lack}`);
  // A program finds its libraries from where it lies, not from where a link to it does.
  const programs = new Map(archive.programs.map((name) => [name, realpathSync(locate(name) ?? name)]));
  const linked = await librariesOf(archive.name, [...programs.values()]);
  const modules = archive.modules ? modulesBeside(linked.values(), archive.modules) : new Map<string, string>();
  const libraries = [...(await librariesOf(archive.name, [...modules.values()])), ...modules, ...linked];
  return new Map([
    ...[...programs].map(([name, path]) => [`bin/${name}`, path] as const),
    ...libraries.map(([name, path]) => [`lib/${name}`, realpathSync(resolve(path))] as const),
  ]);
}
