import { homedir } from 'node:os';
import { Faults, type Lab } from '@cellrig/core/internal';
import type { Logger } from '@cellrig/core';
import type { Command, Option } from 'commander';
import { openDemo } from '../demo/demo-lab.js';
import { openLab } from '../lab.js';
import { print } from '../output.js';
import { installedPlugins } from '../plugins.js';

// The shell replaces only what follows the last of its word breaks, and ":" and "@" may be among them.
const BASH = String.raw`_cellrig() {
  local line=${'$'}{COMP_LINE:0:COMP_POINT} word kept= candidate
  word=${'$'}{line##* }
  [[ -z $ZSH_VERSION && $word == *"$2" ]] && kept=${'$'}{word%"$2"}
  COMPREPLY=()
  while IFS= read -r candidate; do
    COMPREPLY+=("${'$'}{candidate#"$kept"}")
  done < <("${'$'}{COMP_WORDS[0]}" complete -- "$line" 2>/dev/null)
}
complete -o default -o nospace -F _cellrig cellrig`;

const QUIET: Logger = { err: () => undefined, log: () => undefined, dbg: () => undefined, child: () => QUIET };

export function printScript(shell: string): void {
  print(shell === 'zsh' ? `autoload -U +X bashcompinit && bashcompinit\n${BASH}` : BASH);
}

/** Prints what the last word of `line` may become, a line each. Nothing leaves file names to the shell. */
export async function printCompletions(program: Command, line: string): Promise<void> {
  const [, ...given] = line.trimStart().split(/\s+/);
  const typed = given.pop() ?? '';
  // The shell hands the line over as it was typed.
  const words = given.map((word) => word.replace(/^~(?=\/|$)/, homedir));
  const command = words.reduce((parent, word) => parent.commands.find((sub) => sub.name() === word) ?? parent, program);
  for (const candidate of await candidates(command, words, typed)) if (candidate.startsWith(typed)) print(candidate);
}

async function candidates(command: Command, words: readonly string[], typed: string): Promise<string[]> {
  const optionOf = (word?: string): Option | undefined =>
    word === undefined ? undefined : command.options.find(({ short, long }) => word === short || word === long);
  const valuesOf = (name: string): string[] => words.filter((_, index) => optionOf(words[index - 1])?.name() === name);
  const finished = (names: readonly string[]): string[] => names.map((name) => `${name} `);
  const option = optionOf(words.at(-1));
  const wanted = option?.required ? option.name() : command.registeredArguments[0]?.name().toLowerCase();

  if (option?.argChoices) return finished(option.argChoices);
  if (!option?.required && typed.startsWith('-')) return finished(command.options.flatMap(({ long }) => long ?? []));
  if (command.commands.length > 0)
    return finished(
      command
        .createHelp()
        .visibleCommands(command)
        .map((sub) => sub.name()),
    );
  if (!['suite-scenario', 'combination', 'test'].includes(wanted ?? '')) return [];

  const lab = await labFor(command, valuesOf('conf-path').at(-1), valuesOf('suites-dir'));
  if (wanted === 'test') {
    const named = valuesOf('suite-scenario').map((combination) => combination.replace(/:.*/, ''));
    const suites = (named.length > 0 ? named : lab.suites.names()).flatMap(
      (name) => new Faults().attempt(() => lab.suites.get(name)) ?? [],
    );
    return finished([...new Set(suites.flatMap(({ tests }) => tests))]);
  }
  const stem = /^.*[:+]/.exec(typed)?.[0];
  return stem === undefined ? lab.suites.names() : lab.scenarios.names().map((name) => stem + name);
}

async function labFor(command: Command, confPath: string | undefined, suitesDirs: readonly string[]): Promise<Lab> {
  const builtIn = command.name() === 'demo' && confPath === undefined;
  const mainConf = builtIn ? await demoMainConf(suitesDirs) : confPath;
  return openLab({ confPath: mainConf }, QUIET, new Faults());
}

async function demoMainConf(suitesDirs: readonly string[]): Promise<string> {
  const { lab, request } = await openDemo(await installedPlugins(QUIET), QUIET);
  return lab.mainConf({ ...request, archives: [], suitesDirs, combinations: [], jobs: 1 });
}
