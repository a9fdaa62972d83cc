import { constants, existsSync } from 'node:fs';
import { open, realpath } from 'node:fs/promises';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import type { Run } from '@cellrig/history-db';
import { keyIn } from '@cellrig/history-db/light';

const REPORT = 'report.html';
/** The report runs its own script, but as a stranger to the page and to the visitor's token. */
const REPORT_POLICY =
  "sandbox allow-scripts; default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'";

/** A directory of cellrig's, on this machine, that still is this run's. osmo-gsm-tester's logs have their secrets. */
function dirOf({ dir, key }: Run): string | undefined {
  try {
    return dir !== undefined && (keyIn(dir) ?? key) === key && existsSync(join(dir, 'results.json')) ? dir : undefined;
  } catch {
    return undefined;
  }
}

export type ReportLink = (run: Run) => string | undefined;

/** Links to the reports that can be served. It looks at each run's directory once. */
export function reportLinks(): ReportLink {
  const links = new Map<Run, string | undefined>();
  return (run) => {
    if (!links.has(run)) {
      const dir = dirOf(run);
      const there = dir !== undefined && existsSync(join(dir, REPORT));
      links.set(run, there ? `runs/${encodeURIComponent(run.key)}/${REPORT}` : undefined);
    }
    return links.get(run);
  };
}

/** Whether cellrig wrote the file through its mask. Programs' configs, databases, own logs and captures hold keys. */
function isMasked({ trial }: Run, path: readonly string[]): boolean {
  const name = path.at(-1) ?? '';
  if (path.length === 1) return [REPORT, 'results.json', `${trial}.xml`, 'log', 'log_brief'].includes(name);
  // COMBINATION/TEST/log, and the output of that test's programs.
  return (path.length === 3 && name === 'log') || (path.length >= 3 && /(^|-\d+\.)std(out|err)$/.test(name));
}

/** `path` is as the URL has it. */
export async function runFile(run: Run | undefined, path: string): Promise<Response> {
  const dir = run && dirOf(run);
  const parts = partsOf(path);
  if (!run || dir === undefined || !parts) return notFound();
  if (!isMasked(run, parts)) {
    const why = 'Only reports and logs are served, since other files may hold keys and passwords.';
    return new Response(`${why} This run is in ${dir} on ${run.hostname}.\n`, { status: 403 });
  }
  try {
    const file = join(await realpath(dir), ...parts);
    if ((await realpath(file)) !== file) return notFound();
    // Without O_NONBLOCK, a named pipe would never open.
    const handle = await open(file, constants.O_RDONLY | constants.O_NOFOLLOW | constants.O_NONBLOCK);
    if (!(await handle.stat()).isFile()) return await handle.close().then(notFound);
    const headers: Record<string, string> =
      parts[0] === REPORT && parts.length === 1
        ? { 'Content-Type': 'text/html; charset=utf-8', 'Content-Security-Policy': REPORT_POLICY }
        : { 'Content-Type': 'text/plain; charset=utf-8' };
    return new Response(Readable.toWeb(handle.createReadStream()) as ReadableStream, { headers });
  } catch {
    return notFound();
  }
}

function partsOf(path: string): string[] | undefined {
  try {
    const parts = path.split('/').map(decodeURIComponent);
    return parts.some((part) => /^\.{0,2}$|[/\0]/.test(part)) ? undefined : parts;
  } catch {
    return undefined;
  }
}

const notFound = (): Response => new Response('There is no such file of a run on this machine.\n', { status: 404 });
