// Tests are not type-checked, so what they hand to `tenv` is checked here. A slip must not become a wait of no length.
import { inspect } from 'node:util';
import { CellrigError, type Program, type WaitOptions } from '@cellrig/core';
import { didYouMean } from '@cellrig/core/internal';

const WAIT_OPTIONS = ['timeout', 'timestep', 'explain'];

const isRecord = (value: unknown): value is Record<string, unknown> => typeof value === 'object' && value !== null;

export function checkSeconds(what: string, value: unknown): number {
  if (typeof value === 'number' && !Number.isNaN(value)) return value;
  throw new CellrigError('invalid', `${what} takes a number of seconds, and got ${inspect(value)}`);
}

export function checkWaitOptions(options: unknown = {}): WaitOptions {
  if (!isRecord(options)) {
    throw new CellrigError('invalid', `a wait takes options such as { timeout: 10 }, and got ${inspect(options)}`);
  }
  for (const [key, value] of Object.entries(options)) {
    if (!WAIT_OPTIONS.includes(key)) {
      throw new CellrigError('invalid', `a wait has no option "${key}".${didYouMean(key, WAIT_OPTIONS)}`);
    }
    if (key !== 'explain' && value !== undefined) checkSeconds(key, value);
  }
  return options;
}

export function checkProgram(program: Program): Program {
  const given: unknown = program;
  if (isRecord(given) && typeof given.name === 'string' && Array.isArray(given.argv) && given.argv.length > 0)
    return program;
  throw new CellrigError('invalid', 'a program is given as { name: "list", argv: ["ls", "-l"] }');
}
