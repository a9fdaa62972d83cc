import { chooseCombinations } from '@cellrig/core/internal';
import { lastFailures, Log, prepareJobs, run as runJobs, runPassed } from '@cellrig/runner/internal';
import { RunConsole } from '../console/run-console.js';
import { EXIT } from '../exit-status.js';
import { openLab } from '../lab.js';
import { print } from '../output.js';
import type { RunOptions } from '../run-options.js';

export async function run(trialArgument: string | undefined, options: RunOptions): Promise<void> {
  const {
    suiteScenario = [],
    suitesFile = [],
    test = [],
    jobs: parallel = 1,
    out,
    waitTimeout,
    debug,
    traceback,
  } = options;
  const lab = await openLab(options);
  const trialDir = trialArgument ?? lab.main.trialDir;
  const named = suiteScenario.length + suitesFile.length > 0;
  const chosen = named || !options.rerunFailed ? chooseCombinations(lab.main, suiteScenario, suitesFile) : undefined;
  const choices = options.rerunFailed
    ? lastFailures(out ?? trialDir).filter(({ name }) => chosen?.some((other) => other.name === name) ?? true)
    : (chosen ?? []);
  if (choices.length === 0) {
    print('nothing to run again: no such test failed in the last run');
    return;
  }
  const jobs = prepareJobs(lab, choices, test);

  const operator = await RunConsole.open({ ...options, showScope: parallel > 1 });
  const log = new Log([operator.sink]);
  try {
    const request = { lab, jobs, trialDir, outDir: out, parallel, waitTimeout, debug, traceback, log, operator };
    const { result, reported } = await runJobs(request);
    process.exitCode = reported && runPassed(result) ? EXIT.passed : EXIT.failed;
  } finally {
    operator.close();
  }
}
