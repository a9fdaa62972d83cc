import type { LogLevel } from '@cellrig/core';
import { parseDuration } from '@cellrig/core/internal';
import { InvalidArgumentError, Option, type Command } from 'commander';
import type { LabFlags } from './lab.js';

export const LONGEST_HOLD_DAYS = 365;

// The long names are osmo-gsm-tester's, so that job scripts keep working.

export interface CombinationFlags extends LabFlags {
  readonly suiteScenario?: readonly string[];
  readonly suitesFile?: readonly string[];
}

export interface RunOptions extends CombinationFlags {
  readonly test?: readonly string[];
  readonly logLevel?: LogLevel;
  readonly traceback?: boolean;
  readonly source?: boolean;
  readonly jobs?: number;
  /** Seconds. */
  readonly waitTimeout?: number;
  readonly rerunFailed?: boolean;
  readonly failOnCrash?: boolean;
  readonly retries?: number;
  readonly priority?: number;
  readonly hold?: string;
  /** Seconds. */
  readonly keepOnFailure?: number;
  readonly debug?: boolean;
  readonly out?: string;
  readonly fromPath?: boolean;
}

export function addLabOption(command: Command): Command {
  return command.option(
    '-c, --conf-path <main.conf>',
    "the lab's main.conf (default: the first of the standard places; for demo, the built-in lab)",
  );
}

export function addCombinationOptions(command: Command): Command {
  return addLabOption(command)
    .option('-s, --suite-scenario <combination>', 'suite:scenario+scenario; may be repeated', collect)
    .option('-S, --suites-file <file>', 'a list like default-suites.conf, relative to main.conf; adds to -s', collect);
}

export function addRunOptions(command: Command): Command {
  return addCombinationOptions(command)
    .option(
      '-t, --test <name>',
      'only tests whose name contains this; =name for exactly that; may be repeated',
      collect,
    )
    .addOption(
      new Option('-l, --log-level <level>', 'what the console shows (default: log)').choices(['err', 'log', 'dbg']),
    )
    .option('-T, --traceback', "show cellrig's own stack frames with each failure")
    .option('-R, --source', 'show the source line behind each log line')
    .option(
      '-j, --jobs <count>',
      'run this many combinations side by side, as equipment allows (default: 1)',
      wholeNumber(1, 9999),
    )
    .option('--wait-timeout <duration>', 'give up on a combination whose equipment stays busy: 50s, 2m, 1h', duration)
    .option('--rerun-failed', 'run the tests that failed in the last run, or that it did not get to')
    .option(
      '--retries <count>',
      'repeat a failed test up to this often; one that then passes is flaky',
      wholeNumber(0, 99),
    )
    .option('--fail-on-crash', 'fail a test if one of its programs crashes while being stopped (default: warn)')
    .option('--debug', 'start each test in a debugger, without its timeout');
}

export function addPriorityOption(command: Command): Command {
  const help = 'go ahead of waiters with a lower level (default without this flag: 0)';
  return command.addOption(new Option('--priority [level]', help).preset('1').argParser(wholeNumber(0, 99)));
}

/** For a lab that others use too, which the demo's is not. */
export function addSharingOptions(command: Command): Command {
  const keep = new Option('--keep-on-failure <duration>', 'turn the equipment that a test fails on into a hold');
  return addPriorityOption(command)
    .option('--hold <hold>', "run on a hold's equipment: its id, its name or one of its labels")
    .addOption(keep.argParser(holdingTime).conflicts('hold'));
}

/** The flags that `addRunOptions` would read these options from. */
export function runArguments(options: RunOptions): string[] {
  const flags: Record<string, readonly string[] | string | number | boolean | undefined> = {
    'conf-path': options.confPath,
    'suite-scenario': options.suiteScenario,
    'suites-file': options.suitesFile,
    test: options.test,
    'log-level': options.logLevel,
    traceback: options.traceback,
    source: options.source,
    jobs: options.jobs,
    'wait-timeout': options.waitTimeout,
    'rerun-failed': options.rerunFailed,
    'fail-on-crash': options.failOnCrash,
    retries: options.retries,
    debug: options.debug,
  };
  return Object.entries(flags).flatMap(([name, value]) => {
    if (value === undefined || value === false) return [];
    return value === true ? [`--${name}`] : [value].flat().map((item) => `--${name}=${item}`);
  });
}

export function collect(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}

/** In seconds. */
export function duration(text: string): number {
  const seconds = parseDuration(text);
  if (seconds === undefined) throw new InvalidArgumentError('Expected a duration such as 50, 50s, 2m, 1h30m or 2d.');
  return seconds;
}

/** In seconds. */
export function holdingTime(text: string): number {
  const seconds = duration(text);
  if (seconds > 0 && seconds <= LONGEST_HOLD_DAYS * 86_400) return seconds;
  throw new InvalidArgumentError(`It must be more than 0 and at most ${LONGEST_HOLD_DAYS}d.`);
}

function wholeNumber(least: number, most: number): (text: string) => number {
  return (text) => {
    if (/^(0|[1-9]\d*)$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`Expected a whole number from ${least} to ${most}.`);
  };
}
