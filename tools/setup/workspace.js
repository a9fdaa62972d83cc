import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { run, say } from './commands.js';

const BUILD_INPUTS = ['packages', 'plugins', 'suites', 'scenarios', 'tools/build'];
const NOT_INPUTS = /^(dist|node_modules|__pycache__|.*\.test\.ts)$/;

/** @param {string} dir @returns {string[]} */
function filesUnder(dir) {
  return (existsSync(dir) ? readdirSync(dir, { withFileTypes: true }) : [])
    .filter(({ name }) => !NOT_INPUTS.test(name))
    .flatMap((entry) =>
      entry.isDirectory() ? filesUnder(join(dir, entry.name)) : entry.isFile() ? [join(dir, entry.name)] : [],
    );
}

/** @param {string} root @returns {string[]} */
function workspaces(root) {
  return ['packages', 'plugins']
    .flatMap((group) => readdirSync(join(root, group)).map((name) => join(root, group, name)))
    .filter((dir) => existsSync(join(dir, 'package.json')));
}

/**
 * Does a step unless it has succeeded with the same inputs. The record lies in node_modules, and goes with it.
 * @param {string} root
 * @param {{ name: string, inputs: string[], outputs: string[], argv: string[] }} step
 */
function unlessDone(root, { name, inputs, outputs, argv }) {
  const hash = createHash('sha256').update(process.versions.modules);
  for (const file of inputs) hash.update(`\0${file}\0`).update(readFileSync(file));
  const digest = hash.digest('hex');
  const stamp = join(root, 'node_modules', `.setup-${name}`);
  if ([stamp, ...outputs].every(existsSync) && readFileSync(stamp, 'utf8') === digest) return;

  say(argv.join(' '));
  rmSync(stamp, { force: true });
  run(argv, { cwd: root });
  writeFileSync(stamp, digest);
}

/** @param {string} root */
export function installDependencies(root) {
  unlessDone(root, {
    name: 'dependencies',
    inputs: [join(root, 'package-lock.json')],
    outputs: [],
    argv: ['npm', 'ci', '--ignore-scripts', '--include=dev', '--no-audit', '--no-fund'],
  });
}

/** @param {string} root */
export function build(root) {
  unlessDone(root, {
    name: 'build',
    inputs: BUILD_INPUTS.flatMap((dir) => filesUnder(join(root, dir))),
    outputs: workspaces(root).map((dir) => join(dir, 'dist')),
    argv: ['npm', 'run', 'build'],
  });
}
