// A plugin that runs the checks inside the runner's process, where the drivers live. What a test leaves behind shows
// only after its clean-ups, so each exercise is one test and its verdict is the next.
import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { CellrigError, definePlugin, type ConformanceSuite, type TestJob } from '@cellrig/core';
import type { TestEnv } from '@cellrig/runner';
import { Exercise, type RunnerContext } from './exercise.js';
import type { Order } from './rig.js';
import { SUBJECTS } from './subjects.js';

let latest: Exercise | undefined;

async function suiteFor(kind: string, { lab: { registry } }: RunnerContext): Promise<ConformanceSuite> {
  const offered = await registry.gather('conformance', `conformance ${kind}`);
  const load = offered.find((suites) => Object.hasOwn(suites, kind))?.[kind];
  if (load) return (await load()).default;
  const known = new Set([
    ...offered.flatMap((suites) => Object.keys(suites)),
    ...registry.catalog.names('conformance'),
  ]);
  const advice = 'The plugin that defines a kind brings its suite, under "conformance"';
  throw new CellrigError(
    'not-found',
    `there is no conformance suite for "${kind}", only for ${[...known].sort().join(', ')}. ${advice}`,
  );
}

async function run(job: TestJob): Promise<void> {
  const [tenv, context] = [job.tenv as TestEnv, job.context as RunnerContext];
  if (job.file.endsWith('.exercise')) {
    const order = JSON.parse(await readFile(job.file, 'utf8')) as Order;
    // A store may start a helper when it is first used, which is not for the driver to answer for.
    await context.next('msisdn');
    latest = new Exercise(order, await suiteFor(order.kind, context), tenv, context);
    return latest.performed;
  }
  const exercise = latest;
  latest = undefined;
  if (!exercise) throw new Error('the exercise before this verdict did not begin');
  const faults = (await exercise.faults()).map((fault) => context.log.secrets.mask(fault));
  await writeFile(join(tenv.test().getRunDir(), 'faults.json'), JSON.stringify(faults));
}

export default definePlugin({
  conformance: Object.fromEntries(
    Object.entries(SUBJECTS).map(([kind, suite]) => [kind, () => Promise.resolve({ default: suite })]),
  ),
  runtimes: [{ extensions: ['.exercise', '.verdict'], load: () => Promise.resolve({ default: { run } }) }],
});
