import { Readable, type Writable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { CellrigError, messageOf, type Child, type Command } from '@cellrig/core';

/** What the file transfers need of a host. */
export interface Remote {
  /** Names the host in messages. */
  readonly title: string;
  spawn(command: Command): Promise<Child>;
}

interface Streams {
  readonly input?: NodeJS.ReadableStream;
  /** Receives the output, which is otherwise the result. */
  readonly output?: Writable;
}

/** Runs a command to its end. `purpose` completes "cannot …" in the failure. */
export async function perform(
  remote: Remote,
  purpose: string,
  command: Command,
  { input = Readable.from([]), output }: Streams = {},
): Promise<string> {
  const child = await remote.spawn(command);
  let localFault: unknown;
  const abandon = (error: unknown): string => {
    localFault ??= error;
    child.kill('SIGKILL');
    child.stdout.resume();
    return '';
  };
  input.on('error', abandon).pipe(child.stdin);
  const received = output
    ? new Promise<string>((resolve) => {
        child.stdout.pipe(output.on('error', abandon).on('close', () => resolve('')));
      })
    : text(child.stdout);

  const [exit, stdout, stderr] = await Promise.all([child.exited, received, text(child.stderr)]);
  if (input instanceof Readable) input.destroy();
  if (exit.code === 0 && localFault === undefined) return stdout;
  if (exit.cause) throw new CellrigError('device', `cannot ${purpose}: ${exit.cause}`);
  const said =
    stderr.trim().split('\n').slice(-3).join('; ') || `it ended with ${exit.signal ?? `status ${exit.code}`}`;
  throw new CellrigError('device', `${remote.title}: cannot ${purpose}: ${localFault ? messageOf(localFault) : said}`);
}
