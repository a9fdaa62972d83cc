import type { LogLevel } from '@cellrig/core';
import { parseDuration } from '@cellrig/core/internal';
import { InvalidArgumentError, Option, type Command } from 'commander';
import type { LabFlags } from './lab.js';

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
    .option('-j, --jobs <count>', 'run this many combinations side by side, as equipment allows (default: 1)', count)
    .option('--wait-timeout <duration>', 'give up on a combination whose equipment stays busy: 50s, 2m, 1h', duration)
    .option('--rerun-failed', 'run the tests that failed in the last run, or that it did not get to')
    .option('--fail-on-crash', 'fail a test if one of its programs crashes while being stopped (default: warn)')
    .option('--debug', 'start each test in a debugger, without its timeout');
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
  if (seconds === undefined) throw new InvalidArgumentError('Expected a duration such as 50, 50s, 2m or 1h.');
  return seconds;
}

function count(text: string): number {
  if (!/^[1-9]\d{0,3}$/.test(text)) throw new InvalidArgumentError('Expected a whole number from 1 to 9999.');
  return Number(text);
}
