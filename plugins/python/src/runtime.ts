import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { CellrigError, codeOf, messageOf, type TestRuntime } from '@cellrig/core';
import { runGuest, spawnGuest } from '@cellrig/runner/bridge';
import { Adapter } from './adapter.js';
import { pythonSection } from './settings.js';

// The build copies the Python source beside this module. From source, it is one directory up.
const built = new URL('python/run_test.py', import.meta.url);
const ENTRY = fileURLToPath(existsSync(built) ? built : new URL('../python/run_test.py', import.meta.url));

/** A shell's exit statuses for a program that it may not run or cannot find. */
const CANNOT_EXECUTE = [126, 127];

const pythonRuntime: TestRuntime = {
  async run(job) {
    const { interpreter } = job.context.config(pythonSection);
    const guest = spawnGuest({
      argv: [interpreter, '-u', '-X', 'utf8', '-X', 'faulthandler', ENTRY],
      // Optimizing drops every `assert`, and with it the verdict of most tests.
      env: { PYTHONOPTIMIZE: '' },
    });
    try {
      await runGuest(job, guest, { extras: { adapter: new Adapter(job) }, abortSignal: 'SIGUSR1' });
    } catch (error) {
      if (!CANNOT_EXECUTE.includes(guest.child.exitCode ?? 0) || codeOf(error) !== 'process-died') throw error;
      const advice = 'Install Python 3.9 or later, or name one as python.interpreter in defaults.conf';
      throw new CellrigError('not-found', `cannot start ${interpreter}. ${advice}\n${messageOf(error)}`);
    }
  },
};

export default pythonRuntime;
