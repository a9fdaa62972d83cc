import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { manifestOf, ROOT } from '../build/packages.js';
import { SetupError } from '../setup/commands.js';
import { fullName, readCatalog, shortName, withRequired } from './catalog.js';
import { labNeeds } from './needs.js';
import { installTarballs } from './tarballs.js';

const USAGE = `usage: cellrig-install [-c MAIN.CONF] [--dry-run] LAB [PLUGIN...]

Installs the CLI and the named plugins into the directory LAB. Without names, or with -c, it installs those that the
lab's files need. What the lab already has of cellrig is brought up to date.`;

const CLI = '@cellrig/cli';

const OPTIONS = {
  'conf-path': { type: 'string', short: 'c' },
  'dry-run': { type: 'boolean' },
  help: { type: 'boolean', short: 'h' },
};

/** What the lab has of ours: installed by itself, or bundled in an install from git. @param {string} lab */
function present(lab) {
  if (!existsSync(join(lab, 'package.json'))) return [];
  const { dependencies, devDependencies } = manifestOf(lab);
  const names = Object.keys({ ...dependencies, ...devDependencies });
  const root = manifestOf(ROOT);
  return [...names, ...(names.includes(root.name) ? Object.keys(root.dependencies) : [])];
}

/** @param {string[]} args */
function install(args) {
  const { values, positionals } = parseArgs({ args, options: OPTIONS, allowPositionals: true });
  if (values.help) return console.log(USAGE);
  const [target, ...words] = positionals;
  if (target === undefined) throw new SetupError(`name the lab's directory\n${USAGE}`);
  // `npm run` has left the user's directory for the checkout's.
  const cwd = (process.env.npm_lifecycle_event === 'install-into' && process.env.INIT_CWD) || '.';
  const lab = resolve(cwd, target);
  if (lab === resolve(ROOT)) throw new SetupError(`${lab} is cellrig's own directory. Name the lab's`);

  const catalog = readCatalog();
  const chosen = words.map((word) => fullName(catalog, word));
  if (words.length === 0 || values['conf-path'] !== undefined) {
    const mainConf = resolve(cwd, values['conf-path'] ?? join(lab, 'main.conf'));
    if (!existsSync(mainConf))
      throw new SetupError(
        `${mainConf}: no such file. Name the lab's main.conf with -c, or name plugins, or just "cli"`,
      );
    const { needed, open } = labNeeds(mainConf, catalog);
    const always = withRequired(catalog, [CLI]).map(({ name }) => name);
    for (const [name, reason] of needed) if (!always.includes(name)) console.log(`${shortName(name)}: for ${reason}`);
    for (const choice of open) console.error(`warning: ${choice}. Name the one to install`);
    chosen.push(...needed.keys());
  }

  const packages = withRequired(catalog, [CLI, ...chosen, ...present(lab)]);
  if (!values['dry-run']) installTarballs(packages, lab);
  const names = packages.map(({ name }) => shortName(name)).join(' ');
  console.log(`${values['dry-run'] ? 'would install' : 'installed'} into ${lab}: ${names}`);
}

/** @param {string[]} args */
export function main(args) {
  try {
    install(args);
  } catch (error) {
    if (!(error instanceof SetupError || 'syscall' in error || error.code?.startsWith('ERR_PARSE_ARGS'))) throw error;
    console.error(`cellrig-install: ${error.message}`);
    process.exitCode = 2;
  }
}
