import { createHash } from 'node:crypto';
import { Readable } from 'node:stream';
import type { Logger, Sysroot } from '@cellrig/core';
import { perform, type Remote } from './perform.js';
import { script } from './shell.js';

// The cache on the host holds, for each archive NAME:
//   NAME/HASH/         a whole sysroot; nothing else ever has such a name
//   NAME/.used/HASH.PID   the connection whose watchdog is PID uses it
//   NAME/.part.PID/    an upload of that connection
// Every script gets NAME, HASH and PID.
const ENTER = `
cache=\${XDG_CACHE_HOME:-$HOME/.cache}/cellrig/$1
mkdir -p "$cache/.used" && cd "$cache" || exit
`;

const CLAIM = `${ENTER}
for file in .used/* .part.*; do kill -0 "\${file##*.}" 2>/dev/null || rm -rf "$file"; done
: > ".used/$2.$3"
if [ -d "$2" ]; then touch "$2"; printf present; else printf missing; fi
printf ' %s' "$PWD/$2"
`;

// Flash is small and every night brings a new build: of those that nobody uses, only the latest stays.
const UNPACK = `${ENTER}
spared=false
for old in $(ls -t); do
  ls .used/"$old".* >/dev/null 2>&1 && continue
  $spared && mkdir -p ".part.$3" && mv "$old" ".part.$3/" && rm -rf ".part.$3/$old"
  spared=true
done
rm -rf ".part.$3/$2" && mkdir -p ".part.$3/$2" && cd ".part.$3/$2" && exec tar -xof -
`;

// A step of its own, since tar takes a stream that is cut between two files for a whole one. The sync is for stations
// whose power is cut next. If another run has won the race, the mv fails and its copy serves.
const PUBLISH = `${ENTER}
sync -f . 2>/dev/null || sync
mv ".part.$3/$2" . 2>/dev/null
rm -rf ".part.$3/$2"
touch -c "$2" && [ -d "$2" ]
`;

/** Puts a sysroot into the host's cache unless it is there, and resolves to its directory. */
export async function deploy(remote: Remote, sysroot: Sysroot, watchdogPid: number, log: Logger): Promise<string> {
  const name = sysroot.name.replace(/[^\w-]/g, '_');
  const hash = createHash('sha256').update(sysroot.digest).digest('hex').slice(0, 20);
  const step = (text: string, input?: NodeJS.ReadableStream): Promise<string> =>
    perform(remote, `upload ${sysroot.name}`, script(text, name, hash, `${watchdogPid}`), { input });

  const claim = await step(CLAIM);
  const dir = claim.slice(claim.indexOf(' ') + 1);
  if (claim.startsWith('present')) {
    log.dbg(`${sysroot.name} is on the host already, in ${dir}`);
    return dir;
  }

  log.log(`uploading ${sysroot.name} to ${dir}`);
  const { create } = await import('tar');
  const archive = Readable.from(create({ cwd: sysroot.dir, portable: true, noMtime: true, strict: true }, ['.']));
  await step(UNPACK, archive);
  await step(PUBLISH);
  return dir;
}
