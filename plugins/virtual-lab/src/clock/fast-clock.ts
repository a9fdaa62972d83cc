import { existsSync, readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { CellrigError, messageOf, type ClockRequest, type DemoClock } from '@cellrig/core';
import { STOCK_SUITES } from '../needs.js';
import { preloadLibrary } from '../network/preload.js';
import { startEpoch } from './epoch.js';

/** The MT build guards its setting with two system calls at each look at the clock. Ours is read once, and only once. */
const LIBRARY = 'faketime/libfaketime.so.1';
const SETTING_NEVER_CHANGES = { FAKETIME_CACHE_DURATION: String(2 ** 31 - 1) };
const FILES_KEEP_REAL_TIMES = { NO_FAKE_STAT: '1', FAKE_UTIME: '0' };

/** The archives whose programs run on the clock without a reserved entry that could say so. */
const NETWORK_ARCHIVES = [...(STOCK_SUITES.get('sms')?.archives ?? []), 'osmo-pcu', 'osmo-sgsn', 'osmo-ggsn', 'ofono'];

/** LD_PRELOAD has no way to quote its separators, so a library with one in its path gets a link in the lab's /run. */
const LINK = ['sh', '-c', 'ln -s "$1" "$2" /run/cellrig/ && shift 2 && exec "$@"', 'sh'];

function libraryUnder(root: string): string | undefined {
  const lib = join(root, 'usr/lib');
  const triplet = process.arch === 'x64' ? /^x86_64-linux-/ : /-linux-/;
  const native = existsSync(lib) ? readdirSync(lib).filter((name) => triplet.test(name)) : [];
  return [...native.map((name) => join('lib', name)), 'lib64', 'lib', 'local/lib']
    .map((dir) => join(root, 'usr', dir, LIBRARY))
    .find((file) => existsSync(file));
}

async function libfaketime(request: ClockRequest): Promise<string> {
  const missing = (why: string): never => {
    throw new CellrigError('not-found', `--speed needs libfaketime: install the package of that name. ${why}`);
  };
  const download = (): Promise<string> =>
    request
      .debianPackage('libfaketime')
      .catch((error: unknown) => missing(`It cannot be fetched: ${messageOf(error)}`));
  return libraryUnder('/') ?? libraryUnder(await download()) ?? missing(`Debian's has no ${LIBRARY}`);
}

/** libfaketime, set so that all programs count from one moment. */
export async function fastClock(request: ClockRequest): Promise<DemoClock> {
  const libraries = await Promise.all([preloadLibrary('clock-gaps', request.cacheDir), libfaketime(request)]);
  const { epoch, shared } = await startEpoch(libraries[1]);
  const linked = libraries.some((path) => /[ :]/.test(path));
  return {
    enter: linked ? [...LINK, ...libraries] : [],
    clock: {
      speed: request.speed,
      epoch,
      preload: linked ? libraries.map((path) => `/run/cellrig/${basename(path)}`) : libraries,
      env: {
        FAKETIME: `+0 x${request.speed}`,
        FAKETIME_SHARED: shared,
        ...SETTING_NEVER_CHANGES,
        ...FILES_KEEP_REAL_TIMES,
      },
      archives: NETWORK_ARCHIVES.filter((name) => request.archives.includes(name)),
    },
  };
}
