import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { run, say, SetupError } from './commands.js';

/** First on the path of the packages' own scripts, which would otherwise enable and start their services. */
const NO_SERVICES = fileURLToPath(new URL('no-services', import.meta.url));

/** Packages that serve as well as the one that we ask for: they conflict with it, or stand for it on another system. */
const SUBSTITUTES = new Map([
  ['busybox', 'busybox-static'],
  // Ubuntu 22.04 has not split the daemon off.
  ['dbus-daemon', 'dbus'],
  ['chromium', 'chromium-browser'],
]);

/** @param {string} name */
function isOffered(name) {
  const { stdout } = spawnSync('apt-cache', ['policy', name], {
    encoding: 'utf8',
    env: { ...process.env, LC_ALL: 'C' },
  });
  return /^ +Candidate: (?!\(none\))/m.test(stdout ?? '');
}

/** The name to ask this system's apt for. @param {string} name */
function localName(name) {
  const substitute = SUBSTITUTES.get(name);
  return substitute !== undefined && !isOffered(name) && isOffered(substitute) ? substitute : name;
}

/** @param {string[]} packages @returns {string[]} */
function missingOf(packages) {
  const query = ['--show', '--showformat', '${db:Status-Status} ${Package}\\n', ...packages, ...SUBSTITUTES.values()];
  const { stdout, error } = spawnSync('dpkg-query', query, { encoding: 'utf8' });
  if (error) throw new SetupError(`this is not a Debian or Ubuntu system (${error.message}). See docs/virtual-lab.md`);
  const states = new Set(stdout.split('\n'));
  return packages.filter((name) => ![name, SUBSTITUTES.get(name)].some((each) => states.has(`installed ${each}`)));
}

/** @param {string[]} missing @returns {string[]} a command that runs its arguments as root */
function asRoot(missing) {
  if (process.geteuid?.() === 0) return [];
  if (spawnSync('sudo', ['true'], { stdio: 'inherit' }).status === 0) return ['sudo'];
  throw new SetupError(
    'some Debian packages are missing, and installing them takes root or sudo. Have an administrator run\n\n' +
      `    apt-get install --no-install-recommends ${missing.map(localName).join(' ')}\n\nand then try again.`,
  );
}

/**
 * Installs those of the packages that the machine lacks, and leaves their services off.
 * @param {string[]} packages
 */
export function installMissing(packages) {
  const missing = missingOf(packages);
  if (missing.length === 0) return;
  say(`installing ${missing.join(', ')}; no service is enabled`);
  const apt = [...asRoot(missing), 'env', 'DEBIAN_FRONTEND=noninteractive', 'apt-get', '-q'];
  try {
    run([...apt, 'update']);
  } catch {
    say('some package lists could not be updated; trying with the rest');
  }
  run([
    ...apt,
    ...['-o', 'DPkg::Lock::Timeout=300', '-o', `DPkg::Path=${NO_SERVICES}:/usr/sbin:/usr/bin:/sbin:/bin`],
    ...['install', '--yes', '--no-install-recommends', '--no-remove', ...missing.map(localName)],
  ]);
}
