import { existsSync, readdirSync } from 'node:fs';
import { join, posix } from 'node:path';
import { CellrigError, type Context, type Host, type RunNodeConf, type Sysroot } from '@cellrig/core';
import { shell } from '@cellrig/user-plane';
import { binaryOf, OPEN5GS } from './archives.js';
import { releaseOf, type Release } from './release.js';

export const ARCHIVE = OPEN5GS.name;

/** The trial's Open5GS on one host. */
export interface Installation {
  readonly host: Host;
  readonly sysroot: Sysroot;
  /** The sysroot's directory on the host. */
  readonly root: string;
  /** Relative to `root`. */
  readonly libDirs: readonly string[];
  readonly libraryPath: string;
  readonly release: Release;
}

/** An unpacked archive never changes, so the tests of a run ask once. */
const releases = new WeakMap<Sysroot, Release>();

/** On Debian, Meson installs into lib/x86_64-linux-gnu unless it is told otherwise. */
function libDirsOf({ dir }: Sysroot): string[] {
  const inLib = existsSync(join(dir, 'lib')) ? readdirSync(join(dir, 'lib')) : [];
  const multiarch = inLib.filter((name) => name.includes('-linux-')).map((name) => `lib/${name}`);
  return ['lib', ...multiarch, ...(existsSync(join(dir, 'lib64')) ? ['lib64'] : [])];
}

/** Deploys the archive, and checks that it has the programs of these functions, in a release that can be driven. */
export async function install(
  context: Context,
  node: Partial<RunNodeConf> | undefined,
  functions: readonly string[],
): Promise<Installation> {
  const [host, sysroot] = await Promise.all([context.host(node), context.trial.sysroot(ARCHIVE, node?.run_label)]);
  const binaries = functions.map((name) => `bin/${binaryOf(name)}`);
  const missing = binaries.filter((binary) => !existsSync(join(sysroot.dir, binary)));
  if (missing.length > 0)
    throw new CellrigError('not-found', `the trial's archive ${ARCHIVE} has no ${missing.join(', ')}`);

  const root = await host.deploy(sysroot);
  const libDirs = libDirsOf(sysroot);
  // The user's own path is a way to a libcurl that works.
  const inherited = host.isLocal ? process.env.LD_LIBRARY_PATH : undefined;
  const libraryPath = [...libDirs.map((dir) => posix.join(root, dir)), inherited].filter(Boolean).join(':');
  const program = posix.join(root, binaries[0] ?? '');
  const release =
    releases.get(sysroot) ??
    releaseOf(await shell(host, `run ${program}`, 'LD_LIBRARY_PATH=$1 exec "$2" -v', libraryPath, program));
  releases.set(sysroot, release);
  return { host, sysroot, root, libDirs, libraryPath, release };
}
