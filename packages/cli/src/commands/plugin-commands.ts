import { parseArgs } from 'node:util';
import type { CommandCall, CommandDefinition } from '@cellrig/core';
import { isCellrigError, viewOf } from '@cellrig/core/internal';
import type { Command } from 'commander';
import { examples } from '../help.js';
import { openLab, openRegistry, type LabFlags } from '../lab.js';
import { consoleLogger, print } from '../output.js';
import { installedPlugins } from '../plugins.js';
import { addLabOption } from '../run-options.js';

/** Adds the plugin's command that `args` call. If they call none, it adds all, for the help and for suggestions. */
export async function declare(program: Command, args: readonly string[]): Promise<void> {
  const options = { 'conf-path': { type: 'string', short: 'c' } } as const;
  const given = parseArgs({ args: [...args], options, strict: false }).values['conf-path'];
  const flags = { confPath: typeof given === 'string' ? given : undefined };
  const registry = await openRegistry(flags, { whole: false }).catch((error: unknown) => {
    // A faulty main.conf must not hide the help. A command that reads the lab says what is wrong.
    if (isCellrigError(error) && flags.confPath === undefined) return installedPlugins(consoleLogger());
    throw error;
  });

  const offered = new Set([...registry.commands.names(), ...registry.catalog.names('command')]);
  for (const own of program.commands) offered.delete(own.name());
  const [called = ''] = args;
  for (const name of offered.has(called) ? [called] : [...offered].sort()) {
    const [definition] = await registry.settle(() =>
      name === called ? [registry.commands.get(name)] : registry.commands.offers(name).map(({ value }) => value),
    );
    if (definition) add(program.command(name), definition);
  }
}

function add(command: Command, definition: CommandDefinition): void {
  addLabOption(command).description(definition.description);
  for (const [form, meaning] of Object.entries(definition.arguments ?? {})) command.argument(form, meaning);
  for (const [form, meaning] of Object.entries(definition.options ?? {})) command.option(form, meaning);
  if (definition.examples) command.addHelpText('after', examples(definition.examples));
  command.action(async () => {
    const log = consoleLogger();
    const options = command.opts<LabFlags & CommandCall['options']>();
    const lab: CommandCall['lab'] = async () => viewOf(await openLab(options, log), log);
    const { default: perform } = await definition.load();
    process.exitCode = (await perform({ args: command.args, options, log, print, lab })) ?? undefined;
  });
}
