import { execFile } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

/** Runs a command as a user would, untouched by the `npm test` around it. Resolves to its stdout. */
export async function asUser(command: string, args: readonly string[], cwd: string): Promise<string> {
  const inherited = /^npm_(?!config_)|^npm_config_(local_prefix|loglevel|omit_lockfile_registry_resolved)$/;
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !inherited.test(name)));
  const quiet = { npm_config_audit: 'false', npm_config_fund: 'false', npm_config_prefer_offline: 'true' };
  return (await promisify(execFile)(command, args, { cwd, env: { ...env, ...quiet }, maxBuffer: 2 ** 26 })).stdout;
}

export const npm = (args: readonly string[], cwd: string): Promise<string> => asUser('npm', args, cwd);

/** Installs the CLI into a lab with built packages, named without their scope, or else with those that it needs. */
export function installInto(lab: string, ...names: string[]): Promise<string> {
  return asUser(process.execPath, [join(ROOT, 'bin/cellrig-install.js'), '.', ...names], lab);
}

/** Packs built packages, named without their scope, into `dir`. Resolves to the tarballs' paths. */
export async function pack(names: readonly string[], dir: string): Promise<string[]> {
  mkdirSync(dir, { recursive: true });
  const chosen = names.map((name) => `--workspace=@cellrig/${name}`);
  const packed = JSON.parse(await npm(['pack', '--json', `--pack-destination=${dir}`, ...chosen], ROOT)) as {
    filename: string;
  }[];
  return packed.map(({ filename }) => join(dir, filename));
}
