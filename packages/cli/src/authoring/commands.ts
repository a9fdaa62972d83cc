import { Argument, type Command } from 'commander';
import { examples } from '../help.js';
import type { LabFlags } from '../lab.js';
import { addLabOption } from '../run-options.js';
import type { InitOptions } from './init.js';

/** Adds `init`, `schema` and `completion`. */
export function declare(program: Command): void {
  program
    .command('init')
    .description('write a small commented lab with a passing test, or a driver package')
    .argument('[dir]', 'where to write it; no file is overwritten', '.')
    .option('--plugin', 'write a driver package instead of a lab')
    .option('--name <package>', "with --plugin, the package's name (default: the directory's)")
    .addHelpText(
      'after',
      examples({
        'cellrig init my-lab': 'a lab; then: cd my-lab && cellrig run',
        'cellrig init --plugin pico --name @acme/pico': 'a driver package',
      }),
    )
    .action(async (dir: string, options: InitOptions) => (await import('./init.js')).init(dir, options));

  addLabOption(program.command('schema'))
    .description("write JSON Schemas of a lab's files for editors, from the installed plugins")
    .argument('[dir]', 'where to write them (default: schemas/ beside main.conf, or here without a lab)')
    .addHelpText('after', examples({ 'cellrig schema': 'bring them up to date after installing a plugin' }))
    .action(async (dir: string | undefined, options: LabFlags) => (await import('./schema.js')).schema(dir, options));

  program
    .command('completion')
    .description('print the script that completes commands, suites, scenarios and tests in a shell')
    .addArgument(new Argument('[shell]').choices(['bash', 'zsh']).default('bash'))
    .addHelpText(
      'after',
      examples({ 'source <(cellrig completion bash)': 'for this shell; put it into ~/.bashrc to keep it' }),
    )
    .action(async (shell: string) => (await import('./completion.js')).printScript(shell));

  program
    .command('complete', { hidden: true })
    .argument('<line>', 'the command line up to the cursor')
    .action(async (line: string) => (await import('./completion.js')).printCompletions(program, line));
}
