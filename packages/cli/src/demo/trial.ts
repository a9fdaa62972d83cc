import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { CellrigError } from '@cellrig/core';
import {
  cachedDebianTrial,
  debianTrial,
  installablesOf,
  installedTrial,
  packTrial,
  whyNotInstalled,
} from '@cellrig/runner/internal';
import { consoleLogger, print } from '../output.js';
import { archivesOf, installedPlugins } from '../plugins.js';
import { cacheDir } from './cache-dir.js';

/** A directory that goes when this process does, after Ctrl-C too. The downloads in it are large. */
function scratchDir(): string {
  const dir = mkdtempSync(join(tmpdir(), 'cellrig-'));
  process.once('exit', () => rmSync(dir, { recursive: true, force: true, maxRetries: 5 }));
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => process.exit(1));
  return dir;
}

/** The archives of these names, or all. */
function chosen<T extends { readonly name: string }>(known: T[], names: readonly string[], source: string): T[] {
  const unknown = names.find((name) => !known.some((archive) => archive.name === name));
  if (unknown !== undefined) {
    const choices = [...new Set(known.map(({ name }) => name))].sort().join(', ') || 'none';
    throw new CellrigError('not-found', `no installed plugin takes "${unknown}" from ${source}. They take: ${choices}`);
  }
  return names.length > 0 ? known.filter(({ name }) => names.includes(name)) : known;
}

export async function fromDebian(dir: string, names: readonly string[]): Promise<void> {
  const log = consoleLogger();
  const known = (await archivesOf(await installedPlugins(log))).filter(
    ({ debianPackages }) => debianPackages.length > 0,
  );
  await debianTrial(dir, chosen(known, names, 'Debian'), log, scratchDir());
  log.log(`Made the trial ${dir}`);
}

export async function fromPath(dir: string, names: readonly string[]): Promise<void> {
  const log = consoleLogger();
  const known = installablesOf(await archivesOf(await installedPlugins(log)));
  const wanted = chosen(known, names, 'PATH').filter((archive) => {
    const lack = names.length === 0 ? whyNotInstalled(archive) : undefined;
    if (lack !== undefined) log.log(`Left out ${archive.name}: ${lack}`);
    return lack === undefined;
  });
  if (wanted.length === 0) throw new CellrigError('not-found', 'PATH has no programs that an installed plugin takes');
  await installedTrial(dir, wanted, log, scratchDir());
  log.log(`Packed ${wanted.map(({ name }) => name).join(', ')} into the trial ${dir}`);
}

export async function pack(dir: string, specs: readonly string[]): Promise<void> {
  const log = consoleLogger();
  const prefixes = specs.map((spec) => {
    const at = spec.indexOf('=');
    return at < 0 ? { name: basename(resolve(spec)), dir: spec } : { name: spec.slice(0, at), dir: spec.slice(at + 1) };
  });
  await packTrial(dir, prefixes, log);
  log.log(`Packed ${prefixes.map(({ name }) => name).join(', ')} into the trial ${dir}`);
}

export async function printCached(): Promise<void> {
  const log = consoleLogger();
  print(await cachedDebianTrial(cacheDir(), await archivesOf(await installedPlugins(log)), log));
}
