import type { ArchiveDefinition } from '@cellrig/core';

/** One definition per archive that Debian can fill, however many plugins declare it and in whatever order. */
export function recipeOf(archives: readonly ArchiveDefinition[]): ArchiveDefinition[] {
  return [...new Set(archives.map(({ name }) => name))]
    .sort()
    .map((name) => {
      const packages = archives.flatMap((archive) => (archive.name === name ? archive.debianPackages : []));
      return { name, debianPackages: [...new Set(packages)].sort() };
    })
    .filter(({ debianPackages }) => debianPackages.length > 0);
}
