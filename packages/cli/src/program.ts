import { createRequire } from 'node:module';
import { messageOf } from '@cellrig/core';
import { isCellrigError } from '@cellrig/core/internal';
import { Command, CommanderError } from 'commander';
import * as authoring from './authoring/commands.js';
import * as basics from './commands/commands.js';
import * as demo from './demo/commands.js';
import * as doctor from './doctor/commands.js';
import { EXIT, exitStatusOf } from './exit-status.js';
import { examples } from './help.js';
import { printError } from './output.js';
import * as sharedLab from './shared-lab/commands.js';

const { version } = createRequire(import.meta.url)('@cellrig/cli/package.json') as { version: string };

/** All commands. Each loads its code only when it is called. */
export function createProgram(): Command {
  const program = new Command('cellrig')
    .description('Runs end-to-end tests on cellular networks.')
    .version(version)
    .showHelpAfterError('Add --help for the usage.')
    .exitOverride()
    .addHelpText(
      'after',
      examples({
        'cellrig demo -s sms': 'send an SMS through a real network, with no hardware',
        'cellrig init my-lab': 'start a lab of your own',
        'cellrig run my-trial -s sms:sysmo': 'test a build on it',
      }),
    );
  for (const group of [basics, demo, doctor, sharedLab, authoring]) group.declare(program);
  return program;
}

/** Sets `process.exitCode`. */
export async function execute(args: readonly string[]): Promise<void> {
  // `cellrig plan | head` must not end in a stack trace, nor a run with its equipment still reserved.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);
  try {
    const program = createProgram();
    // Plugins' commands are looked for only where they matter: completion, the help, and a name that is not ours.
    if (args[0] === 'complete' || !program.commands.some((command) => command.name() === args[0]))
      await (await import('./commands/plugin-commands.js')).declare(program, args);
    await program.parseAsync(args, { from: 'user' });
  } catch (error) {
    if (error instanceof CommanderError) {
      process.exitCode = error.exitCode === 0 ? EXIT.passed : EXIT.fault;
      return;
    }
    const isBug = !isCellrigError(error) && error instanceof Error && !('syscall' in error);
    printError(isBug ? (error.stack ?? error.message) : messageOf(error));
    process.exitCode = exitStatusOf(error);
  }
}
