import type { Command } from 'commander';
import { examples } from '../help.js';
import { addLabOption } from '../run-options.js';
import type { DoctorFlags } from './doctor.js';

export function declare(program: Command): void {
  addLabOption(program.command('doctor'))
    .description("examine the lab's machines and equipment without changing them, and say how to mend each fault")
    .argument('[trial-dir]', "the build to look for programs in (default: main.conf's trial_dir)")
    .option('--json', 'print an array with one entry per finding')
    .addHelpText('after', examples({ 'cellrig doctor my-trial -c lab/main.conf': 'is the lab ready for this build?' }))
    .action(async (trialDir: string | undefined, flags: DoctorFlags) =>
      (await import('./doctor.js')).doctor(trialDir, flags),
    );
}
