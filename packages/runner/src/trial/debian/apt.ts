import { mkdir, readdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { CellrigError, type Logger } from '@cellrig/core';
import { execa } from 'execa';

/** Debian Policy 5.6.1. Anything else could be read by apt as an option or a pattern. */
const PACKAGE_NAME = /^[a-z0-9][a-z0-9+.-]+$/;

/** What every Debian system has, and a trial therefore need not bring. */
const BASE_SYSTEM = ['apt', '?essential'];

// The machine's hooks would act on the machine's own lists.
const NO_HOOKS = ['Pre-Invoke', 'Post-Invoke', 'Post-Invoke-Success'].map((hook) => `#clear APT::Update::${hook};\n`);

/** apt with the machine's sources and keys, and a state of its own in which nothing is installed. It needs no root. */
export class PrivateApt {
  readonly #dir: string;
  /** Why sources could not be read. It matters only if a package is then missing. */
  #updateTrouble = '';

  private constructor(dir: string) {
    this.#dir = dir;
  }

  static async open(dir: string, log: Logger): Promise<PrivateApt> {
    for (const part of ['lists/partial', 'archives/partial', 'debs']) await mkdir(join(dir, part), { recursive: true });
    await writeFile(join(dir, 'status'), '');
    await writeFile(join(dir, 'apt.conf'), NO_HOOKS.join(''));
    const apt = new PrivateApt(dir);
    log.dbg('reading the package lists');
    apt.#updateTrouble = (await apt.#run(['update'])).stderr;
    return apt;
  }

  /** Downloads packages and all they depend on beyond the base system. Resolves to the files, by package. */
  async download(packages: readonly string[]): Promise<Map<string, string>> {
    const odd = packages.find((name) => !PACKAGE_NAME.test(name));
    if (odd !== undefined) throw new CellrigError('invalid', `"${odd}" is not the name of a Debian package`);
    const base = await this.#closure(BASE_SYSTEM);
    const dependencies = (await this.#closure(packages)).filter((name) => !base.includes(name));
    await this.#require(['download', ...new Set([...packages, ...dependencies])]);
    const debs = join(this.#dir, 'debs');
    return new Map((await readdir(debs)).map((file) => [file.slice(0, file.indexOf('_')), join(debs, file)]));
  }

  async #closure(packages: readonly string[]): Promise<string[]> {
    const simulation = await this.#require(['install', '--simulate', '--no-install-recommends', ...packages]);
    return simulation.match(/(?<=^Inst )\S+/gm) ?? [];
  }

  async #require(args: readonly string[]): Promise<string> {
    const { failed, stdout, stderr } = await this.#run(args);
    if (!failed) return stdout;
    const said = `${this.#updateTrouble}\n${stderr}`.trim().replace(/^/gm, '  ');
    throw new CellrigError('not-found', `apt cannot get the packages. Check the network and apt's sources:\n${said}`);
  }

  async #run(args: readonly string[]): Promise<{ failed: boolean; stdout: string; stderr: string }> {
    const settings = {
      'Dir::State::Lists': join(this.#dir, 'lists'),
      'Dir::State::status': join(this.#dir, 'status'),
      'Dir::State::extended_states': join(this.#dir, 'extended_states'),
      'Dir::Cache': this.#dir,
      'Dir::Cache::archives': 'archives',
      'Dir::Cache::pkgcache': 'pkgcache.bin',
      'Dir::Log': this.#dir,
      'Debug::NoLocking': 'true',
      'Acquire::Languages': 'none',
      // The user _apt cannot enter a private directory.
      'APT::Sandbox::User': 'root',
    };
    const options = Object.entries(settings).flatMap(([key, value]) => ['-o', `${key}=${value}`]);
    const result = await execa('apt-get', ['-q', '-c', join(this.#dir, 'apt.conf'), ...options, ...args], {
      cwd: join(this.#dir, 'debs'),
      env: { LC_ALL: 'C' },
      stdin: 'ignore',
      reject: false,
    });
    if (result.code === 'ENOENT')
      throw new CellrigError(
        'not-found',
        'this machine has no apt-get. Make a trial of your own builds with "cellrig trial pack"',
      );
    return result;
  }
}
