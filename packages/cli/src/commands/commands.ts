import { Option, type Command } from 'commander';
import { examples } from '../help.js';
import type { LabFlags } from '../lab.js';
import {
  addCombinationOptions,
  addLabOption,
  addRunOptions,
  addSharingOptions,
  type CombinationFlags,
  type RunOptions,
} from '../run-options.js';
import type { CheckOptions } from './check.js';

export interface JsonFlag {
  readonly json?: boolean;
}

export function declare(program: Command): void {
  addSharingOptions(addRunOptions(program.command('run')))
    .description('run suites on a trial')
    .argument('[trial-dir]', "the build under test (default: main.conf's trial_dir)")
    .option('--out <dir>', 'put the run directory and last_run here instead of into the trial')
    // The demo's. What is on PATH cannot be sent to a run node, which `trial from-path` is for.
    .addOption(new Option('--from-path').hideHelp())
    .addHelpText(
      'after',
      examples({
        'cellrig run my-trial': 'run what default-suites.conf lists',
        'cellrig run my-trial -s sms:sysmo -s voice:trx+tch_h -j 2': 'two combinations, side by side',
        'cellrig run my-trial -s sms:sysmo -t mo_mt -l dbg': 'look closely at one test',
        'cellrig run my-trial --retries 1 --keep-on-failure 8h': 'a night, with what fails left for the morning',
      }),
    )
    .action(async (trialDir: string | undefined, options: RunOptions) =>
      (await import('./run.js')).run(trialDir, options),
    );

  addCombinationOptions(program.command('plan'))
    .description('show what would be reserved on an idle lab, and which line set each value')
    .option('--json', 'print an array with one plan per combination')
    .addHelpText('after', examples({ 'cellrig plan -s sms:sysmo': 'which equipment this combination would get' }))
    .action(async (options: CombinationFlags & JsonFlag) => (await import('./plan.js')).plan(options));

  addLabOption(program.command('check'))
    .description("validate all of a lab's files, without touching a device")
    .option('--strict', 'exit with status 2 on a warning too')
    .addHelpText('after', examples({ 'cellrig check -c lab/main.conf': 'report every fault at once' }))
    .action(async (options: CheckOptions) => (await import('./check.js')).check(options));

  addLabOption(program.command('plugins'))
    .description('list the installed plugins and what they provide')
    .option('--json', 'print an array with one entry per plugin')
    .addHelpText('after', examples({ 'cellrig plugins -c lab/main.conf': "include the lab's own plugins" }))
    .action(async (options: LabFlags & JsonFlag) => (await import('./plugins.js')).plugins(options));

  program
    .command('manifest')
    .description('write what a plugin provides into its package.json, so that it is imported only when it is used')
    .argument('[dirs...]', 'the built packages (default: the one here)')
    .option('--check', 'write nothing, and exit with status 2 if one is out of date')
    .addHelpText('after', examples({ 'tsc && cellrig manifest': "in a plugin's build script" }))
    .action(async (dirs: string[], options: { check?: boolean }) =>
      (await import('./manifest.js')).manifest(dirs, options),
    );
}
