import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { CellrigError, codeOf } from '@cellrig/core';

const PACKAGE_OF = { flock: 'util-linux', mkfifo: 'coreutils' };

// A command that gives up on the lock must not leave a flock behind that still waits for it.
const running = new Set<ChildProcess>();
process.once('exit', () => running.forEach((child) => child.kill('SIGKILL')));

/** Runs a tool that stands in for a system call which Node lacks. It gets `fd` as its standard input. */
export async function runTool(
  tool: keyof typeof PACKAGE_OF,
  args: readonly string[],
  { fd, signal }: { fd?: number; signal?: AbortSignal } = {},
): Promise<void> {
  // Detached, so that a Ctrl-C at the terminal does not break the release that it sets off.
  const child = spawn(tool, args, { stdio: [fd ?? 'ignore', 'ignore', 'pipe'], detached: true, signal });
  const complaint = child.stderr ? text(child.stderr).catch(() => '') : '';
  running.add(child);
  try {
    await once(child, 'exit');
  } catch (error) {
    signal?.throwIfAborted();
    if (codeOf(error) !== 'ENOENT') throw error;
    throw new CellrigError('state', `reservations need the program ${tool}. Install the package ${PACKAGE_OF[tool]}.`);
  } finally {
    running.delete(child);
  }
  if (child.exitCode !== 0) throw new Error((await complaint).trim() || `${tool} ended by ${String(child.signalCode)}`);
}
