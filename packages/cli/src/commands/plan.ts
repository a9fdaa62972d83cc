import type { CellrigError } from '@cellrig/core';
import {
  allocatedEntries,
  chooseCombinations,
  formatLine,
  formatPath,
  isCellrigError,
  labelOf,
  planCombination,
  scalars,
  shown,
  toData,
  type Combination,
  type Lab,
  type Mapping,
  type Plan,
} from '@cellrig/core/internal';
import { EXIT } from '../exit-status.js';
import { openLab } from '../lab.js';
import { print, printError, printJson, table } from '../output.js';
import type { CombinationFlags } from '../run-options.js';
import type { JsonFlag } from './commands.js';

interface Refusal {
  readonly combination: string;
  readonly error: CellrigError;
}

export async function plan(options: CombinationFlags & JsonFlag): Promise<void> {
  const { suiteScenario = [], suitesFile = [], json } = options;
  const lab = await openLab(options).catch((error: unknown) => {
    // A program that asked for JSON gets it even when the lab's own files are at fault.
    if (json && isCellrigError(error))
      printJson(suiteScenario.map((combination) => refusalJson({ combination, error })));
    throw error;
  });
  const outcomes: (Plan | Refusal)[] = [];
  for (const combination of chooseCombinations(lab.main, suiteScenario, suitesFile))
    outcomes.push(await attempt(lab, combination));
  if (outcomes.some((outcome) => 'error' in outcome)) process.exitCode = EXIT.fault;

  if (json) {
    printJson(outcomes.map((outcome) => ('error' in outcome ? refusalJson(outcome) : planJson(lab, outcome))));
    return;
  }
  for (const outcome of outcomes) {
    if ('error' in outcome) printError(`${outcome.error.message}\n`);
    else print(`${describe(lab, outcome).join('\n')}\n`);
  }
}

async function attempt(lab: Lab, combination: Combination): Promise<Plan | Refusal> {
  try {
    return await lab.registry.settle(() => planCombination(lab, combination));
  } catch (error) {
    if (!isCellrigError(error)) throw error;
    return { combination: combination.name, error };
  }
}

function refusalJson({ combination, error: { code, message } }: Refusal): object {
  return { combination, error: { code, message } };
}

function planJson(lab: Lab, planned: Plan): object {
  const data = (tree: Mapping): object => toData(tree, shown);
  return {
    combination: planned.combination,
    tests: planned.suite.tests,
    resources: data(planned.resources),
    modifiers: data(planned.modifiers),
    config: data(planned.config),
    allocation: Object.fromEntries(
      [...allocatedEntries(lab, planned)].map(([name, entries]) => [name, entries.map(data)]),
    ),
  };
}

function describe(lab: Lab, planned: Plan): string[] {
  const block = (title: string, tree: Mapping): string[] => {
    const rows = [...scalars(tree)].map(([path, value]) => [
      `${formatPath(path)}: ${shown(value)}`,
      formatLine(value.origin),
    ]);
    return rows.length === 0 ? [] : [`  ${title}`, ...table(rows).map((row) => `    ${row}`)];
  };
  return [
    planned.combination,
    `  tests: ${planned.suite.tests.join(', ') || 'none'}`,
    ...block('asks for', planned.resources),
    ...[...allocatedEntries(lab, planned)].flatMap(([className, entries]) =>
      entries.flatMap((entry, index) => block(`${className}[${index}] is ${labelOf(entry)}`, entry)),
    ),
    ...block('config', planned.config),
  ];
}
