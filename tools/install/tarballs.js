import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { SetupError } from '../setup/commands.js';

/** In the lab, so that its package.json and `npm ci` work without the checkout. */
const SHELF = join('vendor', 'cellrig');

/** @param {string[]} args @param {string} cwd @returns {string} its stdout */
function npm(args, cwd) {
  // `npm run` and npx pass on their own project, which is not the lab.
  const env = Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^npm_config_(local_prefix|package|omit_lockfile_registry_resolved)$/.test(name),
    ),
  );
  const { status, stdout, stderr, error } = spawnSync('npm', args, { cwd, env, encoding: 'utf8', maxBuffer: 2 ** 26 });
  if (status !== 0) throw new SetupError(`npm ${args[0]} failed in ${cwd}:\n${error?.message ?? stderr.trim()}`);
  return stdout;
}

/** @param {import('./catalog.js').Package[]} packages @param {string} lab */
export function installTarballs(packages, lab) {
  const unbuilt = packages.find(({ dir }) => !existsSync(join(dir, 'dist')));
  if (unbuilt) throw new SetupError(`${unbuilt.name} is not built. Use "npm run install-into", which builds first`);
  const shelf = join(lab, SHELF);
  mkdirSync(shelf, { recursive: true });
  // Without one, npm would install into whichever directory above has one.
  if (!existsSync(join(lab, 'package.json')))
    writeFileSync(join(lab, 'package.json'), `${JSON.stringify({ private: true, type: 'module' }, null, 2)}\n`);

  const earlier = readdirSync(shelf).filter((file) => /^cellrig-.*\.tgz$/.test(file));
  const staging = mkdtempSync(join(shelf, '.packing-'));
  const files = [];
  try {
    const packed = JSON.parse(
      npm(
        ['pack', '--json', '--ignore-scripts', '--pack-destination', staging, ...packages.map(({ dir }) => dir)],
        lab,
      ),
    );
    for (const { filename, shasum } of packed) {
      // npm would keep what it has installed from a file of the same name.
      files.push(filename.replace(/\.tgz$/, `-${shasum.slice(0, 8)}.tgz`));
      renameSync(join(staging, filename), join(shelf, files.at(-1)));
    }
    npm(
      [
        'install',
        '--no-audit',
        '--no-fund',
        ...packed.map(({ name }, index) => `${name}@file:${join(SHELF, files[index])}`),
      ],
      lab,
    );
  } catch (error) {
    for (const file of files.filter((name) => !earlier.includes(name))) rmSync(join(shelf, file), { force: true });
    throw error;
  } finally {
    rmSync(staging, { recursive: true });
  }
  for (const file of earlier.filter((name) => !files.includes(name))) rmSync(join(shelf, file));
}
