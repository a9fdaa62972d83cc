import { CellrigError, type Context, type Host, type RunNodeConf } from '@cellrig/core';
import { shell } from '@cellrig/user-plane';
import { MONGODB } from '../archives.js';

const ARCHIVE = MONGODB.name;
export const MONGO_PORT = 27017;
const START_SECONDS = 60;

export const MONGOD_REMEDY =
  `Put mongod on PATH, or into the trial as the archive ${ARCHIVE}, or name a server with db_host. ` +
  MONGODB.installed.howToGet;

// The files hold SIM keys, so they stay out of the run directory. They take a megabyte, and in memory mongod does not
// wait for a busy disk. It holds a lock on mongod.lock while it lives: an old and free one is left from a killed run.
const MAKE_DIR = `set -e
home=/dev/shm
[ -w "$home" ] || home=\${XDG_CACHE_HOME:-$HOME/.cache}/cellrig
mkdir -p "$home"
find "$home/" -maxdepth 2 -path '*/cellrig-mongod.*/mongod.lock' -user "$(id -u)" -mmin +1 2>/dev/null |
  while IFS= read -r lock; do flock -n "$lock" rm -rf "\${lock%/*}" 2>/dev/null || :; done
mktemp -d "$home/cellrig-mongod.XXXXXXXX"`;

// Nothing here outlives a test, so nothing needs room on the disk or in memory beforehand.
const FRUGAL = [
  ...['--wiredTigerCacheSizeGB', '0.25', '--wiredTigerEngineConfigString', 'log=(prealloc=false,file_max=1MB)'],
  ...['--setParameter', 'diagnosticDataCollectionEnabled=false'],
];

export const hasOwnMongod = (context: Context, node: Partial<RunNodeConf> | undefined): boolean =>
  context.trial.has(ARCHIVE, node?.run_label);

export async function mongodOnPath(host: Host): Promise<string | undefined> {
  return (await shell(host, 'look for mongod', 'command -v mongod || :')).trim() || undefined;
}

/** Starts a server for one test, on a loopback address of the node. It has no login, so it listens nowhere else. */
export async function startMongod(context: Context, node: RunNodeConf, addr: string): Promise<void> {
  const host = await context.host(node);
  const sysroot = hasOwnMongod(context, node) ? await context.trial.sysroot(ARCHIVE, node.run_label) : undefined;
  const program = sysroot ? 'mongod' : await mongodOnPath(host);
  if (program === undefined)
    throw new CellrigError('not-found', `Open5GS needs MongoDB, and ${host.name} has no mongod. ${MONGOD_REMEDY}`);

  const files = (await shell(host, "make mongod's directory", MAKE_DIR)).trimEnd();
  context.defer(() => shell(host, `remove ${files}`, 'rm -rf "$1"', files));
  const argv = [program, '--dbpath', files, '--bind_ip', addr, '--port', String(MONGO_PORT), '--nounixsocket'];
  // The log of a slow update would quote the keys.
  argv.push('--slowms', '3600000', '--quiet', ...FRUGAL);
  // An orderly end would only write out what is deleted next.
  const mongod = await context.launch({ name: `mongod_${node.run_addr}`, argv, host, sysroot, stopSignal: 'SIGKILL' });
  await mongod.waitForOutput(/Waiting for connections/i, START_SECONDS);
}
