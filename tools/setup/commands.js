import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';

/** A fault that the user can mend. It is shown without a stack trace. */
export class SetupError extends Error {}

/** @param {string} text */
export const say = (text) => console.error(`setup: ${text}`);

/**
 * Runs a step. Its output goes to stderr, so that stdout is the demo's or the tests' alone.
 * @param {string[]} argv
 * @param {import('node:child_process').SpawnSyncOptions} [options]
 */
export function run([command = '', ...args], options) {
  const { status, signal, error } = spawnSync(command, args, { stdio: ['inherit', 2, 2], ...options });
  if (status !== 0)
    throw new SetupError(`"${[command, ...args].join(' ')}" failed: ${error?.message ?? signal ?? `status ${status}`}`);
}

/**
 * Runs what the user came for.
 * @param {string[]} argv
 * @param {string} [cwd]
 * @returns {Promise<number>} its exit status
 */
export async function handOver([command = '', ...args], cwd) {
  const child = spawn(command, args, { stdio: 'inherit', cwd });
  // A terminal sends Ctrl-C to the child too, and a second one would cut its clean-up short.
  process.on('SIGINT', () => process.stdin.isTTY || child.kill('SIGINT'));
  process.on('SIGTERM', () => child.kill('SIGTERM'));
  const [status] = await once(child, 'exit');
  return status ?? 1;
}
