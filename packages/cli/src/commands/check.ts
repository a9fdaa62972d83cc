import { checkLab, displayPath, Faults } from '@cellrig/core/internal';
import { EXIT } from '../exit-status.js';
import { openLab, type LabFlags } from '../lab.js';
import { consoleLogger, counted, print, printError } from '../output.js';

export interface CheckOptions extends LabFlags {
  readonly strict?: boolean;
}

export async function check(options: CheckOptions): Promise<void> {
  const found = new Faults();
  const loading: string[] = [];
  const log = { ...consoleLogger(), err: (...parts: unknown[]) => void loading.push(parts.join(' ')) };
  const lab = await openLab(options, log, found);
  const { faults, ...verdict } = checkLab(lab, found);
  const warnings = [...loading, ...verdict.warnings.map((warning) => `warning: ${warning}`)];
  for (const line of [...warnings, ...faults.map(({ message }) => message)]) printError(line);

  const entries = [...lab.pool.entries.values()].flat().length;
  const size = [
    counted(entries, 'resource'),
    counted(lab.suites.names().length, 'suite'),
    counted(lab.scenarios.names().length, 'scenario'),
  ];
  const findings = [
    counted(faults.length, 'fault'),
    ...(warnings.length > 0 ? [counted(warnings.length, 'warning')] : []),
  ];
  print(`${displayPath(lab.main.file)}: ${size.join(', ')}; ${findings.join(', ')}`);
  if (faults.length > 0 || (options.strict && warnings.length > 0)) process.exitCode = EXIT.fault;
}
