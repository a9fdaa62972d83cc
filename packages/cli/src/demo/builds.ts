// Where the demo's programs come from: the user's trial or else Debian's packages, and for the rest PATH.
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { ArchiveDefinition, DemoRequest } from '@cellrig/core';
import { cachedDebianTrial, installablesOf, whyNotInstalled } from '@cellrig/runner/internal';

/** By their names alone: verifying them is the run's job. */
export const archivesIn = (trialDir: string): string[] =>
  readdirSync(trialDir).flatMap((file) => /^[^.]+(?=\.(.*\.)?(tgz|tar\.gz)$)/.exec(file)?.[0] ?? []);

const fromDebian = (archives: readonly ArchiveDefinition[]): string[] =>
  archives.flatMap(({ name, debianPackages }) => (debianPackages.length > 0 ? name : []));

/** The archives that the demo can have, and what is to be done for those that might be on PATH and are not. */
export function surveyBuilds(
  ownTrial: string | undefined,
  archives: readonly ArchiveDefinition[],
): Pick<DemoRequest, 'archives' | 'remedies'> {
  const names = ownTrial === undefined ? fromDebian(archives) : archivesIn(ownTrial);
  const remedies: Record<string, string> = {};
  for (const archive of installablesOf(archives).filter(({ name }) => !names.includes(name))) {
    const lack = whyNotInstalled(archive);
    if (lack === undefined) names.push(archive.name);
    else remedies[archive.name] = lack;
  }
  return { archives: names, remedies };
}

/** Debian's trial, unless the run is known to need none of it: a 5G demo then works without apt and a download. */
export async function defaultTrial(
  archives: readonly ArchiveDefinition[],
  needed: readonly string[] | undefined,
  { cacheDir, log }: Pick<DemoRequest, 'cacheDir' | 'log'>,
): Promise<string> {
  if (fromDebian(archives).some((name) => needed?.includes(name) ?? true))
    return cachedDebianTrial(cacheDir, archives, log);
  const empty = join(cacheDir, 'trials', 'installed');
  mkdirSync(empty, { recursive: true });
  writeFileSync(join(empty, 'checksums.md5'), '');
  return empty;
}
