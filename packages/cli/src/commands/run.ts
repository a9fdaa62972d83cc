import { chooseCombinations, openStore, type Combination, type Lab } from '@cellrig/core/internal';
import { lastFailures, Log, prepareJobs, prepareRerun, run as runJobs, runPassed } from '@cellrig/runner/internal';
import { RunConsole } from '../console/run-console.js';
import { onLostOutput } from '../console/standard-streams.js';
import { cacheDir } from '../demo/cache-dir.js';
import { EXIT } from '../exit-status.js';
import { openLab } from '../lab.js';
import { consoleLogger, print } from '../output.js';
import { archivesOf } from '../plugins.js';
import type { RunOptions } from '../run-options.js';
import { holdNamed } from '../shared-lab/names.js';
import { survey } from '../shared-lab/survey.js';

export async function run(trialArgument: string | undefined, options: RunOptions): Promise<void> {
  const { suiteScenario = [], suitesFile = [], test = [], jobs: parallel = 1, out } = options;
  const lab = await openLab(options);
  const trialDir = trialArgument ?? lab.main.trialDir;
  const named = suiteScenario.length + suitesFile.length > 0;
  const choose = (): Combination[] => chooseCombinations(lab.main, suiteScenario, suitesFile);
  const work = options.rerunFailed
    ? await prepareRerun(
        lab,
        lastFailures(out ?? trialDir),
        { combinations: named ? choose() : undefined, patterns: test },
        consoleLogger(),
      )
    : { jobs: await prepareJobs(lab, choose(), test) };
  if (work.jobs.length === 0) {
    print('nothing to run again: no such test failed in the last run');
    return;
  }

  const hold = options.hold === undefined ? undefined : await findHold(lab, options.hold);
  const fallback = options.fromPath ? { archives: await archivesOf(lab.registry), cacheDir: cacheDir() } : undefined;
  const operator = await RunConsole.open({ ...options, showScope: parallel > 1 });
  const log = new Log([operator.sink]);
  onLostOutput((stream, error) => log.lost.add(stream, error));
  try {
    const { waitTimeout, debug, traceback, failOnCrash, retries, priority, keepOnFailure } = options;
    const settings = { waitTimeout, debug, traceback, failOnCrash, retries, priority, keepOnFailure, hold, fallback };
    const result = await runJobs({ lab, ...work, ...settings, trialDir, outDir: out, parallel, log, operator });
    process.exitCode = runPassed(result) ? EXIT.passed : EXIT.failed;
  } finally {
    operator.close();
  }
}

async function findHold(lab: Lab, name: string): Promise<string> {
  const store = await openStore(lab, consoleLogger());
  return holdNamed(name, await survey(lab, store).finally(() => store.close())).id;
}
