import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { satisfies } from 'semver';
import { manifestOf, packageDirs, ROOT } from '../build/packages.js';

const packages = packageDirs().map((dir) => ({ dir, ...manifestOf(dir) }));
const versions = new Map(packages.map(({ name, version }) => [name, version]));
const group = JSON.parse(readFileSync(join(ROOT, 'nx.json'), 'utf8')).release.groups.cellrig.projects;
const ranges = packages.flatMap(({ name, dependencies, peerDependencies }) =>
  Object.entries({ ...dependencies, ...peerDependencies })
    .filter(([needed]) => versions.has(needed))
    .map(([needed, range]) => ({ name, needed, range })),
);

test('the packages that share core/internal have one version, and need each other in exactly that', () => {
  const version = versions.get('@cellrig/core');
  const within = ranges.filter(({ name, needed }) => group.includes(name) && group.includes(needed));

  expect(group.map((name) => versions.get(name))).toEqual(Array(4).fill(version));
  expect(within.filter(({ range }) => range !== version)).toEqual([]);
});

test('every range admits the package of this checkout', () => {
  expect(ranges.filter(({ needed, range }) => !satisfies(versions.get(needed), range))).toEqual([]);
});

test('each package ships a changelog that begins with its version', () => {
  const isCurrent = ({ dir, version, files }) => {
    const file = join(dir, 'CHANGELOG.md');
    return (
      files.includes('CHANGELOG.md') &&
      existsSync(file) &&
      /^## (.*)/m.exec(readFileSync(file, 'utf8'))?.[1] === version
    );
  };

  expect(packages.filter((each) => !isCurrent(each)).map(({ name }) => name)).toEqual([]);
});
