import type { Command } from 'commander';
import { examples } from '../help.js';
import { addLabOption, duration } from '../run-options.js';
import type { ReleaseOptions } from './release.js';
import type { ReserveOptions } from './reserve.js';
import type { StatusOptions } from './status.js';

export function declare(program: Command): void {
  addLabOption(program.command('status'))
    .description('show every resource with its holder, and who waits')
    .option('--json', 'print an object with the resources and the queue')
    .addHelpText('after', examples({ 'cellrig status': 'see what a waiting run is waiting for' }))
    .action(async (options: StatusOptions) => (await import('./status.js')).status(options));

  addLabOption(program.command('reserve'))
    .description("hold a combination's equipment for debugging or repair")
    .argument('<combination>', 'suite:scenario+scenario')
    .requiredOption('--for <duration>', 'how long to hold it: 50s, 2m, 1h', duration)
    .option('--note <text>', 'tell others why')
    .option('--wait-timeout <duration>', 'give up if the equipment stays busy', duration)
    .addHelpText('after', examples({ 'cellrig reserve sms:sysmo --for 2h --note "new antenna"': 'keep runs off it' }))
    .action(async (combination: string, options: ReserveOptions) =>
      (await import('./reserve.js')).reserve(combination, options),
    );

  addLabOption(program.command('release'))
    .description('end reservations by hand')
    .argument('<reservation...>', "its id as `status` shows it, its combination, or one of its resources' labels")
    .option('--force', 'also if it belongs to a live run, which is then told to stop')
    .addHelpText(
      'after',
      examples({
        'cellrig release "sysmoBTS 1002"': 'free all that is reserved together with this base station',
        'cellrig release --force 4d1eb36bba7c': 'stop a run that hangs',
      }),
    )
    .action(async (names: string[], options: ReleaseOptions) => (await import('./release.js')).release(names, options));
}
