import type { Command } from 'commander';
import { examples } from '../help.js';
import type { LabFlags } from '../lab.js';
import { addLabOption, addPriorityOption, duration, holdingTime } from '../run-options.js';
import type { ExtendOptions } from './extend.js';
import type { OfflineOptions } from './offline.js';
import type { ReleaseOptions } from './release.js';
import type { ReserveOptions } from './reserve.js';
import type { StatusOptions } from './status.js';

export function declare(program: Command): void {
  addLabOption(program.command('status'))
    .description('show every resource with its holder and its health, and who waits')
    .option('--json', 'print an object with the resources and the queue')
    .addHelpText('after', examples({ 'cellrig status': 'see what a waiting run is waiting for' }))
    .action(async (options: StatusOptions) => (await import('./status.js')).status(options));

  addPriorityOption(addLabOption(program.command('reserve')))
    .description('hold equipment for debugging or repair')
    .argument('<equipment...>', 'a combination, or the labels of resources')
    .requiredOption('--for <duration>', 'how long to hold it: 50s, 2m, 1h30m, 2d', holdingTime)
    .option('--note <text>', 'tell others why')
    .option('--wait-timeout <duration>', 'give up if the equipment stays busy', duration)
    .addHelpText(
      'after',
      examples({
        'cellrig reserve sms:sysmo --for 2h --note "new antenna"': 'keep runs off what this combination needs',
        'cellrig reserve ec20_1 ec20_2 --for 2d': 'these two, even if they are offline',
      }),
    )
    .action(async (names: string[], options: ReserveOptions) => (await import('./reserve.js')).reserve(names, options));

  addLabOption(program.command('extend'))
    .description('make a hold last longer')
    .argument('<hold>', "its id as `status` shows it, its name, or one of its resources' labels")
    .requiredOption('--for <duration>', 'how much longer', holdingTime)
    .addHelpText('after', examples({ 'cellrig extend ec20_1 --for 1h30m': 'move its end by 90 minutes' }))
    .action(async (name: string, options: ExtendOptions) => (await import('./extend.js')).extend(name, options));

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

  addLabOption(program.command('offline'))
    .description('keep all runs off a device until it is brought back')
    .argument('<label...>', 'as `status` shows it')
    .option('--note <text>', 'tell others why')
    .addHelpText('after', examples({ 'cellrig offline ec20_1 --note "SIM slot broken"': 'runs get its equals' }))
    .action(async (labels: string[], options: OfflineOptions) =>
      (await import('./offline.js')).offline(labels, options),
    );

  addLabOption(program.command('online'))
    .description('bring back a device that is offline or goes last')
    .argument('<label...>', 'as `status` shows it')
    .addHelpText('after', examples({ 'cellrig online ec20_1': 'it is mended' }))
    .action(async (labels: string[], options: LabFlags) => (await import('./offline.js')).online(labels, options));
}
