import { InvalidArgumentError, type Command } from 'commander';
import { examples } from '../help.js';
import { addRunOptions, collect } from '../run-options.js';
import type { DemoOptions } from './demo.js';

const TOP_SPEED = 10_000;

function speed(text: string): number {
  if (!/^\d+(\.\d+)?$/.test(text) || Number(text) < 1 || Number(text) > TOP_SPEED)
    throw new InvalidArgumentError(`Expected a number from 1 to ${TOP_SPEED}, such as 10.`);
  return Number(text);
}

/** Adds `demo` and `trial`. */
export function declare(program: Command): void {
  const demo = program
    .command('demo')
    .description('run suites on the built-in virtual lab, in a private network; with -c, run that lab in it')
    .argument(
      '[TRIAL_DIR]',
      "the build under test (default: Debian's packages, downloaded once); PATH supplies those that Debian lacks",
    );
  addRunOptions(demo);
  demo
    .option('--suites-dir <DIR>', 'search DIR before the stock suites; may be repeated', collect)
    .option('--speed <N>', "run the network's clock N times faster, where the equipment can follow (default: 1)", speed)
    .option('--out <DIR>', 'where the run directory and last_run go (default: ./cellrig-demo)')
    .addHelpText(
      'after',
      examples({
        'cellrig demo': "every stock suite that the installed plugins serve, on Debian's builds",
        'cellrig demo -s 5g': 'a 5G network of the Open5GS, UERANSIM and mongod on PATH',
        'cellrig demo my-trial -s sms': 'one suite, on your own build',
        'cellrig demo -s voice --speed 10': 'the same waits and timers in a tenth of the time',
        'cellrig demo --suites-dir my-suites -s mine': 'a suite of your own',
      }),
    )
    .action(async (trialDir: string | undefined, options: DemoOptions) => {
      process.exitCode = await (await import('./demo.js')).demo(trialDir, options);
    });

  const trial = program.command('trial').description('make a trial: the build that a run tests');
  trial
    .command('from-debian')
    .description("make a trial of Debian's packages; needs no root and installs nothing")
    .argument('<DIR>', 'the trial to make or add to')
    .argument('[NAME...]', 'the archives to make (default: all that the installed plugins use)')
    .addHelpText('after', examples({ 'cellrig trial from-debian trial osmo-hlr osmo-stp': 'a trial with these two' }))
    .action(async (dir: string, names: string[]) => (await import('./trial.js')).fromDebian(dir, names));
  trial
    .command('from-path')
    .description('make a trial of the programs on PATH, with the libraries that they load')
    .argument('<DIR>', 'the trial to make or add to')
    .argument('[NAME...]', 'the archives to make (default: all that the plugins use and PATH has)')
    .addHelpText('after', examples({ 'cellrig trial from-path trial open5gs ueransim': 'a trial with these two' }))
    .action(async (dir: string, names: string[]) => (await import('./trial.js')).fromPath(dir, names));
  trial
    .command('pack')
    .description('make a trial of local install prefixes, or replace some archives of one')
    .argument('<DIR>', 'the trial to make or add to')
    .argument(
      '<[LABEL/]NAME=PREFIX...>',
      'an archive, and the directory with its bin/ and lib/; PREFIX alone gives its own name',
    )
    .addHelpText('after', examples({ 'cellrig trial pack trial osmo-msc=/opt/msc': 'put your own MSC into the trial' }))
    .action(async (dir: string, prefixes: string[]) => (await import('./trial.js')).pack(dir, prefixes));
  trial
    .command('cached')
    .description('print the path of the trial that the demo uses, after making it if need be')
    .action(async () => (await import('./trial.js')).printCached());
}
