// A plugin that runs the checks inside the runner's process, where the drivers live. What a test leaves behind shows
// only after its clean-ups, so each exercise is one test and its verdict is the next.
import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { definePlugin, type TestJob } from '@cellrig/core';
import type { TestEnv } from '@cellrig/runner';
import { Exercise, type RunnerContext } from './exercise.js';
import type { Order } from './rig.js';

let latest: Exercise | undefined;

async function run(job: TestJob): Promise<void> {
  const [tenv, context] = [job.tenv as TestEnv, job.context as RunnerContext];
  if (job.file.endsWith('.exercise')) {
    latest = new Exercise(JSON.parse(await readFile(job.file, 'utf8')) as Order, tenv, context);
    return latest.performed;
  }
  const exercise = latest;
  latest = undefined;
  if (!exercise) throw new Error('the exercise before this verdict did not begin');
  const faults = (await exercise.faults()).map((fault) => context.log.secrets.mask(fault));
  await writeFile(join(tenv.test().getRunDir(), 'faults.json'), JSON.stringify(faults));
}

export default definePlugin({
  runtimes: [{ extensions: ['.exercise', '.verdict'], load: () => Promise.resolve({ default: { run } }) }],
});
