import { CellrigError, type DataMapping, type LiteralMapping, type TestJob } from '@cellrig/core';
import { toData } from '@cellrig/core/internal';
import type { Equipment } from '../context/equipment.js';
import { TestContext } from '../context/test-context.js';

function equipmentOf({ context }: TestJob): Equipment {
  if (context instanceof TestContext) return context.equipment;
  throw new CellrigError('unsupported', 'this job belongs to no suite of this runner. Are two runners installed?');
}

/** The `config:` of the job's suite and scenarios together, with all values as text. */
export function suiteConfig(job: TestJob): DataMapping {
  return toData(equipmentOf(job).config);
}

/** Takes one of the suite's reserved entries, and gives it as the lab has it, with all values as text. */
export async function takeEntry(job: TestJob, className: string, specifics?: LiteralMapping): Promise<DataMapping> {
  return toData(await equipmentOf(job).takeEntry(className, specifics));
}
