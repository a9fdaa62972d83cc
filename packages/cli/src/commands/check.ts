import { checkLab, displayPath, Faults } from '@cellrig/core/internal';
import { EXIT } from '../exit-status.js';
import { openLab, type LabFlags } from '../lab.js';
import { consoleLogger, counted, print, printError } from '../output.js';

export async function check(options: LabFlags): Promise<void> {
  const found = new Faults();
  const lab = await openLab(options, consoleLogger(), found);
  const { faults, warnings } = checkLab(lab, found);
  for (const warning of warnings) printError(`warning: ${warning}`);
  for (const { message } of faults) printError(message);

  const entries = [...lab.pool.entries.values()].flat().length;
  const size = [
    counted(entries, 'resource'),
    counted(lab.suites.names().length, 'suite'),
    counted(lab.scenarios.names().length, 'scenario'),
  ];
  print(`${displayPath(lab.main.file)}: ${size.join(', ')}; ${counted(faults.length, 'fault')}`);
  if (faults.length > 0) process.exitCode = EXIT.fault;
}
