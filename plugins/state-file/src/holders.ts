import { readdirSync, readFileSync, readlinkSync, statSync, type BigIntStats } from 'node:fs';
import { basename } from 'node:path';

/** Linux's O_CLOEXEC and O_ACCMODE, which Node does not export. */
const CLOSE_ON_EXEC = 0o2000000;
const ACCESS_MODE = 0o3;

/** A process that has a file open. */
export interface Holder {
  readonly pid: number;
  readonly name: string;
  readonly stopped: boolean;
  readonly writes: boolean;
  readonly locks: boolean;
  /** Node opens every file close-on-exec, so a descriptor without that flag was handed down to a program. */
  readonly inherited: boolean;
}

/** As far as /proc shows: without root, only the user's own processes. */
export function holdersOf(path: string): Holder[] {
  const file = statSync(path, { throwIfNoEntry: false, bigint: true });
  if (!file) return [];
  const pids = attempt(() => readdirSync('/proc').filter((name) => /^\d+$/.test(name) && Number(name) !== process.pid));
  return pids.flatMap((pid) =>
    attempt(() => readdirSync(`/proc/${pid}/fd`)).flatMap((fd) => attempt(() => holder(pid, fd, path, file))),
  );
}

/** `sleep (pid 4711)` */
export function describeHolder({ name, pid, stopped }: Holder): string {
  return `${name.replace(/\p{Cc}/gu, ' ')} (pid ${pid}${stopped ? ', stopped' : ''})`;
}

function holder(pid: string, fd: string, path: string, file: BigIntStats): Holder[] {
  const link = `/proc/${pid}/fd/${fd}`;
  // The name first: following the link to some file on a dead network mount would hang.
  if (basename(readlinkSync(link)) !== basename(path)) return [];
  const { dev, ino } = statSync(link, { bigint: true });
  if (dev !== file.dev || ino !== file.ino) return [];
  const info = readFileSync(`/proc/${pid}/fdinfo/${fd}`, 'utf8');
  const flags = parseInt(/^flags:\s*(\d+)/m.exec(info)?.[1] ?? '0', 8);
  const [, name = '?', state] = /^\d+ \((.*)\) (\S)/s.exec(readFileSync(`/proc/${pid}/stat`, 'utf8')) ?? [];
  const use = {
    writes: (flags & ACCESS_MODE) !== 0,
    locks: /^lock:/m.test(info),
    inherited: (flags & CLOSE_ON_EXEC) === 0,
  };
  return [{ pid: Number(pid), name, stopped: state === 'T' || state === 't', ...use }];
}

/** A process may end at any moment, or be another user's. */
function attempt<T>(look: () => T[]): T[] {
  try {
    return look();
  } catch {
    return [];
  }
}
